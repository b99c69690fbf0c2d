import type { VideoFile } from "@/api/schemas/files";

export const titleClasses = "text-xl font-semibold tracking-tight sm:text-2xl";

export function VideoTitle({ video: { title } }: { video: VideoFile }) {
  return (
    <h1 dir="auto" className={`${titleClasses} min-w-0 wrap-anywhere whitespace-pre-wrap`}>
      {title}
    </h1>
  );
}

/** Each line takes its own direction, as in the field that it was typed in. */
export function VideoDescription({ video: { description } }: { video: VideoFile }) {
  return (
    description && (
      <p
        dir="auto"
        className="max-w-3xl leading-relaxed wrap-anywhere whitespace-pre-wrap [unicode-bidi:plaintext]"
      >
        {description}
      </p>
    )
  );
}
