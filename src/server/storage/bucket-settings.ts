import { createHash } from "node:crypto";
import {
  type CORSRule,
  GetBucketAccelerateConfigurationCommand,
  GetBucketCorsCommand,
  GetBucketLifecycleConfigurationCommand,
  GetBucketVersioningCommand,
  type LifecycleRule,
  PutBucketAccelerateConfigurationCommand,
  PutBucketCorsCommand,
  PutBucketLifecycleConfigurationCommand,
  type S3Client,
  type TransitionDefaultMinimumObjectSize,
} from "@aws-sdk/client-s3";
import type { Ledger } from "./ledger";
import { storeAnswerOf, toApiError } from "./storage-error";

export type { CORSRule, LifecycleRule };

export interface Lifecycle {
  rules: LifecycleRule[];
  /** AWS resets this when a PUT leaves it out, which would change what the other rules do. */
  smallestTransition?: TransitionDefaultMinimumObjectSize;
}

/** The bucket's own configuration. Each write replaces all the rules of its kind. */
export class BucketSettings {
  private readonly bucket: { Bucket: string };

  constructor(
    private readonly client: S3Client,
    name: string,
    private readonly ledger: Ledger,
  ) {
    this.bucket = { Bucket: name };
  }

  async readCors(): Promise<CORSRule[]> {
    const command = new GetBucketCorsCommand(this.bucket);
    const answer = await this.call("GetBucketCors", () => this.client.send(command)).catch(unlessUnset);
    return answer?.CORSRules ?? [];
  }

  async writeCors(CORSRules: CORSRule[]): Promise<void> {
    const command = new PutBucketCorsCommand({ ...this.bucket, CORSConfiguration: { CORSRules } });
    command.middlewareStack.add(withMd5, { step: "build" });
    await this.call("PutBucketCors", () => this.client.send(command));
  }

  async readLifecycle(): Promise<Lifecycle> {
    const command = new GetBucketLifecycleConfigurationCommand(this.bucket);
    const send = () => this.client.send(command);
    const answer = await this.call("GetBucketLifecycleConfiguration", send).catch(unlessUnset);
    return { rules: answer?.Rules ?? [], smallestTransition: answer?.TransitionDefaultMinimumObjectSize };
  }

  async writeLifecycle({ rules, smallestTransition }: Lifecycle): Promise<void> {
    const command = new PutBucketLifecycleConfigurationCommand({
      ...this.bucket,
      LifecycleConfiguration: { Rules: rules },
      TransitionDefaultMinimumObjectSize: smallestTransition,
    });
    command.middlewareStack.add(withMd5, { step: "build" });
    await this.call("PutBucketLifecycleConfiguration", () => this.client.send(command));
  }

  async isVersioned(): Promise<boolean> {
    const command = new GetBucketVersioningCommand(this.bucket);
    return (await this.call("GetBucketVersioning", () => this.client.send(command))).Status === "Enabled";
  }

  async isAccelerated(): Promise<boolean> {
    const command = new GetBucketAccelerateConfigurationCommand(this.bucket);
    const answer = await this.call("GetBucketAccelerateConfiguration", () => this.client.send(command));
    return answer.Status === "Enabled";
  }

  async accelerate(): Promise<void> {
    const command = new PutBucketAccelerateConfigurationCommand({
      ...this.bucket,
      AccelerateConfiguration: { Status: "Enabled" },
    });
    await this.call("PutBucketAccelerateConfiguration", () => this.client.send(command));
  }

  private async call<T>(operation: string, send: () => Promise<T>): Promise<T> {
    try {
      return await this.ledger.call(operation, "", send);
    } catch (error) {
      throw toApiError(operation, error);
    }
  }
}

/** Garage says that a bucket has no such rules by a 404 with no body, for which the SDK's code is NotFound. */
function unlessUnset(error: unknown): undefined {
  if (!/^(NoSuch\w+Configuration|NotFound)$/i.test(storeAnswerOf(error).code ?? "")) throw error;
}

/** The SDK now sends only a CRC32 with these calls, and Ceph and other stores still insist on Content-MD5. */
function withMd5<Args extends { request: unknown }, Result>(next: (args: Args) => Result) {
  return (args: Args) => {
    const { headers, body } = args.request as { headers: Record<string, string>; body: string };
    headers["content-md5"] = createHash("md5").update(body).digest("base64");
    return next(args);
  };
}
