import { ShieldCheck } from "lucide-react";
import type { ReactNode } from "react";
import type { VideoFile } from "@/api/schemas/files";
import { UNDECODABLE } from "@/api/codecs";
import { formatBytes, formatDuration } from "@/api/units";
import { nameCodec } from "../player/playable";
import { describeStream } from "../player/stream-status";
import { LocalDate } from "../blocks/local-date";
import { FilmingDate } from "../blocks/filming-date";
import { EditableFilmingDate } from "./editable-filming-date";

export function VideoFacts({ video, mayEdit }: { video: VideoFile; mayEdit: boolean }) {
  const verified = (
    <span className="inline-flex items-center gap-1 text-success">
      <ShieldCheck className="size-4" /> Verified
    </span>
  );
  const codecs = [video.videoCodec, video.audioCodec].flatMap((codec) =>
    codec && codec !== "unknown" && codec !== UNDECODABLE ? nameCodec(codec) : [],
  );
  const facts: Record<string, ReactNode> = {
    File: <bdi className="whitespace-pre-wrap">{video.name}</bdi>,
    Size: formatBytes(video.size),
    Length: video.duration !== null && formatDuration(video.duration),
    Resolution: video.width && `${video.width} × ${video.height}`,
    Codecs: codecs.join(", "),
    Sound: video.audioCodec === UNDECODABLE && "Its format can't be converted, so only the original has it.",
    Filmed: mayEdit ? <EditableFilmingDate video={video} /> : video.takenAt && <FilmingDate video={video} />,
    Uploaded: <LocalDate iso={video.uploadedAt} />,
    From: video.uploadedBy && <bdi>{video.uploadedBy}</bdi>,
    Upload: video.arriving
      ? "Not finished"
      : video.adopted
        ? "Found in the bucket"
        : video.verified
          ? verified
          : "Not checked against checksums",
    Streaming: video.stream?.status === "ready" ? "Ready" : describeStream(video),
  };
  return (
    <dl className="grid grid-cols-[auto_1fr] gap-x-5 gap-y-2 text-sm">
      {Object.entries(facts).map(
        ([name, value]) =>
          value && (
            <div key={name} className="contents">
              <dt className="text-muted-foreground">{name}</dt>
              <dd className="min-w-0 text-right wrap-anywhere">{value}</dd>
            </div>
          ),
      )}
    </dl>
  );
}
