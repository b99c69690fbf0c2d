import { ApiError } from "@/api/errors";
import type { SimpleUpload } from "@/api/schemas/uploads";
import { beginUnlessDuplicate, type Stored } from "./duplicates";
import type { Job } from "./job";
import { startPermit } from "./permit";
import type { ByteSource, ResumeRecord } from "./ports";
import { sendBody } from "./send-body";

/** Sends a small file in one PUT. */
export async function uploadSimple(
  job: Job,
  source: ByteSource,
  fingerprint: string,
  signal: AbortSignal,
): Promise<Stored> {
  const stored = await sendWhole(job, source, fingerprint, signal);
  const shared = job.sharing.upload;
  if (shared) await job.tools.resume.remove(fingerprint, shared.uploadId);
  return stored;
}

async function sendWhole(
  job: Job,
  source: ByteSource,
  fingerprint: string,
  signal: AbortSignal,
): Promise<Stored> {
  const { calls, hashing, resume } = job.tools;
  const [md5, records] = await Promise.all([
    job.md5(source, 0, source.size, signal),
    resume.find(fingerprint),
  ]);
  const earlier = (job.upload ??= records.find(({ simple, parts }) => simple && parts[1]?.md5 === md5));
  if (earlier) job.sharing.settle(earlier);
  if (earlier && (await isInBucket(job, earlier, signal))) {
    job.progress.finish();
    return { videoId: earlier.id };
  }
  const request = {
    fileName: job.file.name,
    fileType: job.file.type,
    fileSize: source.size,
    tags: job.file.tags,
    uploadedBy: job.file.uploadedBy,
    fingerprint,
    digest: hashing.digest(source.size, [md5]),
    md5,
  };

  const permitFor = startPermit(job.tools.clock);
  const signed = await beginUnlessDuplicate<SimpleUpload>(job, source, signal, (findDuplicates) =>
    // After a pause or a failure, the earlier upload is signed again, so that there is only ever one video.
    calls.signSimple({ ...request, findDuplicates, uploadId: earlier?.uploadId }),
  );
  if ("duplicate" in signed) return signed;
  const { id, fileName, uploadId, verified } = signed;
  const upload = (job.upload ??= {
    id,
    fileName,
    uploadId,
    name: job.file.name,
    partSize: source.size,
    parts: { 1: { md5 } },
    verified,
    simple: true,
  });
  job.sharing.settle(upload);
  if (upload.shared) await resume.save(fingerprint, upload);

  const sign = async () => (await calls.signSimple({ ...request, uploadId }, signal)) as SimpleUpload;
  const hasArrived = () => {
    job.report({ status: "finishing" });
    return isInBucket(job, upload, signal);
  };
  await sendBody(job, { partNumber: 1, bytes: source, md5, sign, hasArrived }, signal, permitFor(signed));
  return { videoId: id };
}

async function isInBucket(job: Job, upload: ResumeRecord, signal: AbortSignal): Promise<boolean> {
  const arrival = await job.retryCall(signal, () => job.tools.calls.confirm(upload, signal));
  if (arrival === "withdrawn") throw new ApiError("upload_gone");
  return arrival === "stored";
}
