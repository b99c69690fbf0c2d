import { Archive, Download, MonitorX, VolumeX, WifiOff } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "../ui/button";
import { DownloadLink } from "./download-link";
import { nameCodec, type Playable, type Problem } from "./playable";

interface PlaybackProblemProps {
  problem: Problem;
  video: Playable;
  downloadUrl?: string;
  advice?: ReactNode;
  onRetry(): void;
}

/** What has become of the copy that would mend the problem. */
function newsOfCopy({ stream }: Playable): string | undefined {
  switch (stream?.status) {
    case "waiting":
      return "It is waiting to be converted, and will then play here.";
    case "working":
      return `It is being converted (${Math.floor(100 * (stream.progress ?? 0))}%), and will then play here.`;
    case "failed":
      return `The video could not be converted. ${stream.reason ?? ""}`;
    default:
      return undefined;
  }
}

/** A heading, and the paragraphs under it. */
function explain(problem: Problem, video: Playable): [string, ...(string | undefined)[]] {
  const { stream, videoCodec, originalWithheld } = video;
  if (problem === "network") {
    return [
      "The video could not be loaded",
      "Check your connection. The video may also have been deleted, or its link revoked.",
    ];
  }
  if (problem === "archived") {
    return [
      "This video is archived",
      "Its file has been moved to the store's archive, where it can be neither played nor downloaded.",
      "Whoever runs the gallery can restore it in the store's console. That can take some hours.",
    ];
  }
  if (stream?.status === "failed") {
    return [
      "This video could not be converted",
      stream.reason ?? undefined,
      "The original file is kept unchanged, but this browser can't play it.",
    ];
  }
  // The codec is the original's, which is not what failed for someone who gets only the copy.
  const isNamed = videoCodec && videoCodec !== "unknown" && !originalWithheld;
  const format = isNamed ? ` Its picture is ${nameCodec(videoCodec)}.` : "";
  return [
    "This browser can't play this video",
    `The browser lacks the format, or the file is damaged.${format}`,
    newsOfCopy(video),
  ];
}

/** Laid over the player, so that it is never black or silent with no word. */
export function PlaybackProblem({ problem, video, downloadUrl, advice, onRetry }: PlaybackProblemProps) {
  if (problem === "sound") {
    return (
      <p
        role="alert"
        className="absolute inset-x-2 top-2 mx-auto flex w-fit gap-2 rounded-lg bg-black/85 px-3 py-2 text-sm"
      >
        <VolumeX className="mt-0.5 size-4 shrink-0" />
        <span>
          This browser can&apos;t play this video&apos;s sound ({nameCodec(video.audioCodec ?? "")}).{" "}
          {newsOfCopy(video)}{" "}
          {downloadUrl && (
            <DownloadLink href={downloadUrl} className="underline">
              Download it to hear it.
            </DownloadLink>
          )}
        </span>
      </p>
    );
  }

  const isUnread = problem !== "picture";
  const Icon = { network: WifiOff, archived: Archive, picture: MonitorX }[problem];
  const [heading, ...paragraphs] = explain(problem, video);
  return (
    <div role="alert" className="absolute inset-0 grid overflow-y-auto bg-zinc-900 p-5 text-center">
      <div className="m-auto flex max-w-md flex-col items-center gap-2">
        <Icon className="size-8 text-zinc-400" />
        <p className="font-semibold">{heading}</p>
        <div className="grid gap-2 text-sm text-zinc-300">
          {paragraphs.map((text) => text && <p key={text}>{text}</p>)}
          {!isUnread && advice}
        </div>
        {isUnread && (
          <Button variant="outline" className="mt-2" onClick={onRetry}>
            Try again
          </Button>
        )}
        {!isUnread && downloadUrl && (
          <Button variant="outline" asChild className="mt-2">
            <DownloadLink href={downloadUrl}>
              <Download /> {video.stream?.status === "failed" ? "Download the original" : "Download to watch"}
            </DownloadLink>
          </Button>
        )}
      </div>
    </div>
  );
}
