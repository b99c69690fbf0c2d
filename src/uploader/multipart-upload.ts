import { MiB } from "@/api/limits";
import { countParts, MOST_PLANNED_LANES, partRange } from "@/api/part-plan";
import type { Duplicates, MultipartResponse } from "@/api/schemas/uploads";
import type { Part } from "./bytes";
import { completeUpload } from "./complete-upload";
import { beginUnlessDuplicate, type Stored } from "./duplicates";
import { findEarlierUpload, listStoredParts } from "./earlier-upload";
import { fileChanged } from "./failures";
import type { Job } from "./job";
import { sendParts } from "./parts";
import { type Permit, startPermit } from "./permit";
import type { ByteSource, ResumeRecord } from "./ports";
import { watchPlan } from "./replan";

type Initiated = Exclude<MultipartResponse<"initiate">, Duplicates>;

interface Begun {
  record: ResumeRecord;
  firstPermits?: Permit[];
}

/** A part of up to this size is hashed in a few hundredths of a second. */
const QUICKLY_HASHED_BYTES = 8 * MiB;

/** Sends a large file in parts, going on from an earlier upload of the same bytes if there is one. */
export async function uploadMultipart(
  job: Job,
  source: ByteSource,
  fingerprint: string,
  signal: AbortSignal,
): Promise<Stored> {
  const { resume, hashing } = job.tools;
  // A shared upload that starts over keeps its record until another has taken its place.
  const isStartingOver = job.sharing.upload && !job.upload;
  const earlier = isStartingOver ? undefined : await findEarlierUpload(job, source, fingerprint, signal);
  const begun = earlier ? { record: earlier } : await begin(job, source, signal);
  if ("duplicate" in begun) return begun;
  const { record, firstPermits }: Begun = begun;
  const { partSize, plannedLanes } = record;

  const replaced = job.sharing.upload;
  job.upload = record;
  job.sharing.settle(record);
  const save = () => resume.save(fingerprint, record);
  await save();
  if (replaced && replaced.uploadId !== record.uploadId) await resume.remove(fingerprint, replaced.uploadId);
  const stored = earlier ? await listStoredParts(job, source, record, signal) : new Set<number>();
  job.report({ status: "sending" });
  const send = (signal: AbortSignal) =>
    sendParts(job, () => missingParts(job, source, partSize, stored), { record, save, firstPermits }, signal);
  await (plannedLanes && stored.size === 0 && job.sentBeforeStartOver === undefined
    ? watchPlan(job, { fileSize: source.size, partSize, lanes: plannedLanes }, signal, send)
    : send(signal));

  // Not every browser notices a file that changes while it is read.
  if ((await hashing.fingerprint(source)) !== fingerprint) throw fileChanged();
  const md5s = Object.values(record.parts).map(({ md5 }) => md5);
  const name = job.file.name === record.name ? undefined : job.file.name;
  await completeUpload(job, { record, save }, { digest: hashing.digest(partSize, md5s), name }, signal);
  job.progress.finish();
  await resume.remove(fingerprint, record.uploadId);
  return { videoId: record.id };
}

export function initiate(job: Job, findDuplicates: boolean): Promise<Initiated | Duplicates> {
  const { calls, network, minPartBytes, partSize } = job.tools;
  const { network: link, ...hints } = network.planHints;
  // With other files on the lanes, there is time to hash first.
  const mayLeaveUnhashed = job.source && network.lanes.hungry && !network.known.hasOpaqueEtags;
  return calls.multipart("initiate", {
    fileName: job.file.name,
    fileType: job.file.type,
    fileSize: job.source?.size,
    tags: job.file.tags,
    uploadedBy: job.file.uploadedBy,
    fingerprint: job.fingerprint,
    findDuplicates,
    checksums: true,
    replaces: job.sharing.upload?.uploadId,
    partSize: network.limitsBodies ? minPartBytes : partSize,
    connectionsPerHost: network.lanes.connections.connectionsPerHost,
    link,
    ...hints,
    signParts: mayLeaveUnhashed ? Math.min(network.pace.wanted, MOST_PLANNED_LANES) : undefined,
  });
}

export function newRecord(job: Job, { id, fileName, uploadId, partSize, verified }: Initiated): ResumeRecord {
  job.progress.restart(partSize);
  return { id, fileName, uploadId, partSize, verified, name: job.file.name, parts: {} };
}

async function begin(job: Job, source: ByteSource, signal: AbortSignal) {
  const permitFor = startPermit(job.tools.clock);
  const answer = await beginUnlessDuplicate<Initiated>(job, source, signal, (find) => initiate(job, find));
  if ("duplicate" in answer) return answer;
  const { partSize, plannedLanes, firstParts = [] } = answer;
  // The store's own check is the simpler one, so it is kept unless a long hash or a timed round trip is saved.
  const savesTime = partSize > QUICKLY_HASHED_BYTES || job.tools.network.known.roundTripMs !== undefined;
  const firstPermits = savesTime ? firstParts.map(permitFor) : [];
  const record = { ...newRecord(job, answer), plannedLanes, unhashedParts: firstPermits.length };
  return { record, firstPermits };
}

function* missingParts(job: Job, source: ByteSource, partSize: number, stored: Set<number>): Generator<Part> {
  for (let partNumber = 1; partNumber <= countParts(source.size, partSize); partNumber++) {
    if (stored.has(partNumber)) continue;
    const range = partRange(partNumber, source.size, partSize);
    yield { partNumber, bytes: source.slice(...range), md5: (signal) => job.md5(source, ...range, signal) };
  }
}
