import { type ComponentProps, use } from "react";
import { UploadsUnderWay } from "../uploads-under-way";

export function DownloadLink({ onClick, ...props }: ComponentProps<"a">) {
  const isUploading = use(UploadsUnderWay);
  // To a browser this is leaving the page, until the answer comes. So during uploads it gets a tab of its own.
  const chooseTarget = (anchor: HTMLAnchorElement) => (anchor.target = isUploading() ? "_blank" : "");
  return (
    <a
      {...props}
      onClick={(event) => {
        chooseTarget(event.currentTarget);
        onClick?.(event);
      }}
    />
  );
}
