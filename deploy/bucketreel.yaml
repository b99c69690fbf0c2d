AWSTemplateFormatVersion: "2010-09-09"
Description: A private bucket for Bucketreel, the least rights that it needs, and optionally acceleration and CloudFront.

Parameters:
  Origins:
    Type: CommaDelimitedList
    Description: The gallery's addresses, with commas between them and no slash at the end, such as https://my-gallery.vercel.app
    AllowedPattern: "^https?://[^/ ]+$"
  Prefix:
    Type: String
    Default: bucketreel/
    Description: The only folder that the gallery may write to (S3_PREFIX).
    AllowedPattern: '^(\w[\w.-]*/){1,5}$'
  Accelerate:
    Type: String
    Default: "false"
    AllowedValues: ["false", "true"]
    Description: Turns on Transfer Acceleration, which is billed by the gigabyte.
  CloudFrontPublicKey:
    Type: String
    Default: ""
    Description: To play through CloudFront, an RSA-2048 public key on one line, without its BEGIN and END lines.
    AllowedPattern: "^[A-Za-z0-9+/=]*$"
  CloudFrontSecondPublicKey:
    Type: String
    Default: ""
    Description: Another such key. CloudFront can't change a key, so to rotate one, fill the empty parameter and later empty the other.
    AllowedPattern: "^[A-Za-z0-9+/=]*$"
  VercelTeam:
    Type: String
    Default: ""
    Description: To use Vercel's OIDC in place of an access key, the team's slug.
    AllowedPattern: '^[\w-]*$'
  VercelProject:
    Type: String
    Default: bucketreel
    Description: With VercelTeam, the project whose production deployments may use the bucket.
    AllowedPattern: '^[\w.-]+$'
  CreateOidcProvider:
    Type: String
    Default: "true"
    AllowedValues: ["true", "false"]
    Description: With VercelTeam, false if this account already has the team as an identity provider.

Conditions:
  Accelerated: !Equals [!Ref Accelerate, "true"]
  WithFirstKey: !Not [!Equals [!Ref CloudFrontPublicKey, ""]]
  WithSecondKey: !Not [!Equals [!Ref CloudFrontSecondPublicKey, ""]]
  WithCdn: !Or [!Condition WithFirstKey, !Condition WithSecondKey]
  WithUser: !Equals [!Ref VercelTeam, ""]
  WithRole: !Not [!Condition WithUser]
  WithProvider: !And [!Condition WithRole, !Equals [!Ref CreateOidcProvider, "true"]]

Resources:
  Bucket:
    Type: AWS::S3::Bucket
    # Deleting the stack must not delete the videos.
    DeletionPolicy: Retain
    UpdateReplacePolicy: Retain
    Properties:
      PublicAccessBlockConfiguration:
        BlockPublicAcls: true
        BlockPublicPolicy: true
        IgnorePublicAcls: true
        RestrictPublicBuckets: true
      OwnershipControls:
        Rules: [{ ObjectOwnership: BucketOwnerEnforced }]
      BucketEncryption:
        ServerSideEncryptionConfiguration:
          # Under KMS an ETag is not the MD5, which resuming an upload compares.
          - ServerSideEncryptionByDefault: { SSEAlgorithm: AES256 }
      AccelerateConfiguration: !If [Accelerated, { AccelerationStatus: Enabled }, !Ref AWS::NoValue]
      CorsConfiguration:
        CorsRules:
          - AllowedOrigins: !Ref Origins
            AllowedMethods: [GET, HEAD, PUT]
            AllowedHeaders: ["*"]
            ExposedHeaders: [ETag, Content-Range, Content-Length, Accept-Ranges]
            MaxAge: 7200
      LifecycleConfiguration:
        Rules:
          - Id: !Sub Abort unfinished uploads in ${Prefix}
            Status: Enabled
            Prefix: !Ref Prefix
            AbortIncompleteMultipartUpload: { DaysAfterInitiation: 30 }

  BucketPolicy:
    Type: AWS::S3::BucketPolicy
    Properties:
      Bucket: !Ref Bucket
      PolicyDocument:
        Version: "2012-10-17"
        Statement:
          - Sid: OnlyOverTls
            Effect: Deny
            Principal: "*"
            Action: s3:*
            Resource: [!Sub "${Bucket.Arn}", !Sub "${Bucket.Arn}/*"]
            Condition: { Bool: { "aws:SecureTransport": "false" } }
          - !If
            - WithCdn
            - Sid: CloudFrontReads
              Effect: Allow
              Principal: { Service: cloudfront.amazonaws.com }
              Action: s3:GetObject
              # Adopted videos lie outside the prefix.
              Resource: !Sub ${Bucket.Arn}/*
              Condition:
                StringEquals:
                  AWS:SourceArn: !Sub arn:${AWS::Partition}:cloudfront::${AWS::AccountId}:distribution/${Distribution}
            - !Ref AWS::NoValue

  GalleryPolicy:
    Type: AWS::IAM::ManagedPolicy
    Properties:
      Description: Lets Bucketreel read its bucket, and write under its prefix alone.
      PolicyDocument:
        Version: "2012-10-17"
        Statement:
          - Effect: Allow
            Action:
              - s3:ListBucket
              - s3:ListBucketMultipartUploads
              - s3:GetLifecycleConfiguration
              - s3:GetAccelerateConfiguration
              - s3:GetBucketVersioning
            Resource: !Sub ${Bucket.Arn}
          - Effect: Allow
            Action: [s3:GetObject]
            Resource: !Sub ${Bucket.Arn}/*
          - Effect: Allow
            Action:
              - s3:PutObject
              - s3:DeleteObject
              - s3:AbortMultipartUpload
              - s3:ListMultipartUploadParts
            Resource: !Sub ${Bucket.Arn}/${Prefix}*

  # Its key is made afterwards, because a stack's outputs are no place for a secret.
  User:
    Type: AWS::IAM::User
    Condition: WithUser
    Properties:
      ManagedPolicyArns: [!Ref GalleryPolicy]

  VercelProvider:
    Type: AWS::IAM::OIDCProvider
    Condition: WithProvider
    Properties:
      Url: !Sub https://oidc.vercel.com/${VercelTeam}
      ClientIdList: [!Sub "https://vercel.com/${VercelTeam}"]

  Role:
    Type: AWS::IAM::Role
    Condition: WithRole
    Properties:
      ManagedPolicyArns: [!Ref GalleryPolicy]
      # As text, because a template can't put a parameter into a key.
      AssumeRolePolicyDocument: !Sub
        - |
          {
            "Version": "2012-10-17",
            "Statement": [{
              "Effect": "Allow",
              "Principal": { "Federated": "${Provider}" },
              "Action": "sts:AssumeRoleWithWebIdentity",
              "Condition": { "StringEquals": {
                "oidc.vercel.com/${VercelTeam}:aud": "https://vercel.com/${VercelTeam}",
                "oidc.vercel.com/${VercelTeam}:sub": "owner:${VercelTeam}:project:${VercelProject}:environment:production"
              } }
            }]
          }
        - Provider: !If
            - WithProvider
            - !Ref VercelProvider
            - !Sub arn:${AWS::Partition}:iam::${AWS::AccountId}:oidc-provider/oidc.vercel.com/${VercelTeam}

  PublicKey:
    Type: AWS::CloudFront::PublicKey
    Condition: WithFirstKey
    Properties:
      PublicKeyConfig:
        Name: !Ref Bucket
        CallerReference: !Ref Bucket
        EncodedKey: !Sub |
          -----BEGIN PUBLIC KEY-----
          ${CloudFrontPublicKey}
          -----END PUBLIC KEY-----

  SecondPublicKey:
    Type: AWS::CloudFront::PublicKey
    Condition: WithSecondKey
    Properties:
      PublicKeyConfig:
        Name: !Sub ${Bucket}-second
        CallerReference: !Sub ${Bucket}-second
        EncodedKey: !Sub |
          -----BEGIN PUBLIC KEY-----
          ${CloudFrontSecondPublicKey}
          -----END PUBLIC KEY-----

  KeyGroup:
    Type: AWS::CloudFront::KeyGroup
    Condition: WithCdn
    Properties:
      KeyGroupConfig:
        Name: !Ref Bucket
        Items:
          - !If [WithFirstKey, !Ref PublicKey, !Ref AWS::NoValue]
          - !If [WithSecondKey, !Ref SecondPublicKey, !Ref AWS::NoValue]

  OriginAccess:
    Type: AWS::CloudFront::OriginAccessControl
    Condition: WithCdn
    Properties:
      OriginAccessControlConfig:
        Name: !Ref Bucket
        OriginAccessControlOriginType: s3
        SigningBehavior: always
        SigningProtocol: sigv4

  CachePolicy:
    Type: AWS::CloudFront::CachePolicy
    Condition: WithCdn
    Properties:
      CachePolicyConfig:
        Name: !Ref Bucket
        MinTTL: 0
        DefaultTTL: 86400
        MaxTTL: 604800
        ParametersInCacheKeyAndForwardedToOrigin:
          EnableAcceptEncodingGzip: false
          CookiesConfig: { CookieBehavior: none }
          HeadersConfig: { HeaderBehavior: none }
          # The gallery signs these into every URL, so the type is never the one that an object was stored with.
          QueryStringsConfig:
            QueryStringBehavior: whitelist
            QueryStrings: [response-content-type, response-content-disposition, response-cache-control]

  HeadersPolicy:
    Type: AWS::CloudFront::ResponseHeadersPolicy
    Condition: WithCdn
    Properties:
      ResponseHeadersPolicyConfig:
        Name: !Ref Bucket
        # Any origin, since the signature is the guard and one cached copy serves all the gallery's addresses.
        CorsConfig:
          OriginOverride: true
          AccessControlAllowCredentials: false
          AccessControlAllowOrigins: { Items: ["*"] }
          AccessControlAllowMethods: { Items: [GET, HEAD, OPTIONS] }
          AccessControlAllowHeaders: { Items: ["*"] }
          AccessControlExposeHeaders: { Items: [ETag, Content-Range, Content-Length, Accept-Ranges] }
          AccessControlMaxAgeSec: 7200
        SecurityHeadersConfig:
          ContentTypeOptions: { Override: true }
          ContentSecurityPolicy:
            ContentSecurityPolicy: "default-src 'none'; img-src 'self'; media-src 'self'; sandbox allow-same-origin allow-downloads"
            Override: true

  Distribution:
    Type: AWS::CloudFront::Distribution
    Condition: WithCdn
    Properties:
      DistributionConfig:
        Enabled: true
        Comment: !Sub Bucketreel (${AWS::StackName})
        HttpVersion: http2and3
        Origins:
          - Id: bucket
            DomainName: !GetAtt Bucket.RegionalDomainName
            OriginAccessControlId: !Ref OriginAccess
            S3OriginConfig: { OriginAccessIdentity: "" }
        DefaultCacheBehavior:
          TargetOriginId: bucket
          ViewerProtocolPolicy: https-only
          AllowedMethods: [GET, HEAD, OPTIONS]
          TrustedKeyGroups: [!Ref KeyGroup]
          CachePolicyId: !Ref CachePolicy
          ResponseHeadersPolicyId: !Ref HeadersPolicy
          # AWS's CORS-S3Origin policy, which passes preflights on to the bucket.
          OriginRequestPolicyId: 88a5eaf4-2fd4-4709-b370-b4c650ea3fcf

Outputs:
  BucketName: { Description: AWS_S3_BUCKET_NAME, Value: !Ref Bucket }
  Region: { Description: AWS_REGION, Value: !Ref AWS::Region }
  Prefix: { Description: S3_PREFIX, Value: !Ref Prefix }
  Accelerate: { Description: S3_ACCELERATE, Condition: Accelerated, Value: "true" }
  UserName: { Description: The user to make an access key for, Condition: WithUser, Value: !Ref User }
  RoleArn: { Description: AWS_ROLE_ARN, Condition: WithRole, Value: !GetAtt Role.Arn }
  CloudFrontUrl:
    { Description: CLOUDFRONT_URL, Condition: WithCdn, Value: !Sub "https://${Distribution.DomainName}" }
  CloudFrontKeyPairId: { Description: CLOUDFRONT_KEY_PAIR_ID, Condition: WithFirstKey, Value: !Ref PublicKey }
  CloudFrontSecondKeyPairId:
    Description: CLOUDFRONT_KEY_PAIR_ID, for the second key
    Condition: WithSecondKey
    Value: !Ref SecondPublicKey
