// What the documentation and the users of stores that can't be run here say of them.

const READABLE = { "access-control-allow-origin": "*", "access-control-expose-headers": "ETag" };

const xml = (status, body) => ({ status, headers: { ...READABLE, "content-type": "application/xml" }, body });
export const refuse = (status, code, message = code) =>
  xml(status, `<Error><Code>${code}</Code><Message>${message}</Message></Error>`);

const isWrite = ({ method, key }) => key !== "" && (method === "PUT" || method === "POST");
const isForSettings = ({ key, query }) =>
  key === "" && ["cors", "lifecycle", "versioning", "accelerate"].some((name) => query.has(name));

export const FULL_ANSWERS = {
  Backblaze: refuse(
    403,
    "AccessDenied",
    "Cannot upload files, storage cap exceeded. See the Caps &amp; Alerts page.",
  ),
  "a disk": refuse(507, "InsufficientStorage", "No space is left on the disk."),
};

export const full = (answer) => (request, next) => (isWrite(request) ? answer : next());

/** Gives `answer` to the first request that passes `test`. */
export function refusesOnce(test, answer) {
  let used = false;
  return (request, next) => {
    if (used || !test(request)) return next();
    used = true;
    return answer;
  };
}

/** The calls for a bucket's own settings, which the embedded store lacks. */
export function keepsSettings(settings = {}) {
  return (request, next) => {
    const name = ["cors", "lifecycle"].find((each) => request.query.has(each));
    if (!name || request.key) return next();
    if (request.method === "PUT") settings[name] = String(request.body);
    if (!settings[name])
      return refuse(404, name === "cors" ? "NoSuchCORSConfiguration" : "NoSuchLifecycleConfiguration");
    return xml(200, request.method === "PUT" ? "" : settings[name]);
  };
}

/** As R2 does to a token with Object Read & Write. */
export const hidesSettings = (request, next) =>
  isForSettings(request) ? refuse(403, "AccessDenied", "Access Denied") : next();

export async function versioned(request, next) {
  if (request.query.has("versioning"))
    return xml(200, "<VersioningConfiguration><Status>Enabled</Status></VersioningConfiguration>");
  const answer = await next();
  if (request.method === "DELETE" && !request.query.has("uploadId"))
    answer.headers["x-amz-delete-marker"] = "true";
  return answer;
}

/** Rules that were made in Backblaze's console. S3's calls neither show them nor replace them. */
export function consoleCors({ allowsUploads }) {
  return ({ method, query, headers }, next) => {
    if (query.has("cors") && method === "PUT")
      return refuse(
        400,
        "InvalidRequest",
        "The bucket contains B2 Native CORS rules. Please use B2 Native API instead.",
      );
    if (headers["access-control-request-method"] === "PUT" && !allowsUploads)
      return { ...refuse(403, "AccessDenied"), headers: {} };
    return next();
  };
}

/** As Supabase does. The bytes are stored by a request of the stand-in's own, since the header is signed. */
export async function ignoresMd5({ key, query, body, store }, next) {
  const answer = await next();
  if (!String(answer.body).includes("BadDigest")) return answer;
  const object = { Bucket: store.bucket, Key: key, Body: body };
  const part = { UploadId: query.get("uploadId"), PartNumber: Number(query.get("partNumber")) };
  const { ETag } = await (part.UploadId
    ? store.s3.uploadPart({ ...object, ...part })
    : store.s3.putObject(object));
  return { status: 200, headers: { ...READABLE, etag: ETag }, body: "" };
}

/** An AWS bucket with a default retention. */
export const objectLock = ({ method, key, headers }, next) =>
  method === "PUT" && key && !headers["content-md5"]
    ? refuse(
        400,
        "InvalidRequest",
        "Content-MD5 OR x-amz-checksum- HTTP header is required for Put Object requests with Object Lock parameters",
      )
    : next();

/** An AWS bucket with SSE-KMS, for a user who has the rights of S3's alone. */
export const withoutKmsRights = (request, next) =>
  isWrite(request)
    ? refuse(
        403,
        "AccessDenied",
        "User: arn:aws:iam::111122223333:user/gallery is not authorized to perform: kms:GenerateDataKey on this resource",
      )
    : next();

export const archives = (pattern) => (request, next) =>
  request.method === "GET" && pattern.test(request.key)
    ? refuse(403, "InvalidObjectState", "The operation is not valid for the object's storage class")
    : next();
