import { type Playable, type Problem, tryFetching } from "./playable";

export interface SourceEvents {
  /** Fetches the video again, for its new URLs. */
  renew(): Promise<Playable>;
  onProblem(problem: Exclude<Problem, "sound">): void;
  /** The picture has a size, so the browser can decode it, whatever was reported before. */
  onPicture(): void;
}

/** WebKit may give a picture its size only after "canplay". */
const SIZE_WAIT_MS = 1000;

/** Loads `url` into the element, at the place, speed and state that it has now. */
export function keepPlace(element: HTMLVideoElement, load: () => void): void {
  const { currentTime, paused, playbackRate } = element;
  load();
  element.playbackRate = playbackRate;
  if (currentTime > 0) element.currentTime = currentTime;
  if (!paused) element.play().catch(() => undefined);
}

/** Plays the file as it was uploaded, and swaps in a new URL once the old one has expired. Gives the function that ends it. */
export function playOriginal(
  element: HTMLVideoElement,
  video: Playable,
  { renew, onProblem, onPicture }: SourceEvents,
  isRetry: boolean,
): () => void {
  const listening = new AbortController();
  const { signal } = listening;
  let expiresAt = 0;
  let isRenewing = false;

  function load({ url, urlsExpireIn = Infinity }: Playable) {
    expiresAt = Date.now() + 1000 * urlsExpireIn;
    if (element.getAttribute("src") !== url || (element.error && isRetry))
      keepPlace(element, () => (element.src = url));
  }

  async function renewUrl() {
    if (isRenewing) return;
    isRenewing = true;
    const renewed = await renew().catch(() => undefined);
    isRenewing = false;
    // A link's copy has become ready, and is about to take over.
    if (signal.aborted || renewed?.originalWithheld) return;
    if (renewed && renewed.url !== element.getAttribute("src")) load(renewed);
    else if (element.error) onProblem("network");
  }

  async function onError() {
    const outcome =
      element.error?.code === MediaError.MEDIA_ERR_NETWORK ? "failed" : await tryFetching(element.src);
    if (signal.aborted || !element.error) return;
    if (outcome === "archived") onProblem("archived");
    else if (outcome === "fetched" && Date.now() < expiresAt) onProblem("picture");
    else await renewUrl();
  }

  // Browsers retry a refused range for a long time before they report it.
  const onStarved = () =>
    Date.now() >= expiresAt && element.readyState < element.HAVE_FUTURE_DATA && void renewUrl();
  // Chromium plays the sound of a picture that it can't decode, at a size of 0 by 0 and with no error.
  function judgeSize() {
    const isKnown = !signal.aborted && element.readyState >= element.HAVE_METADATA;
    if (isKnown && element.videoWidth === 0) onProblem("picture");
  }
  const onMetadata = () => void setTimeout(judgeSize, SIZE_WAIT_MS);
  const onResize = () => element.videoWidth > 0 && !element.error && onPicture();

  element.addEventListener("error", () => void onError(), { signal });
  element.addEventListener("loadedmetadata", onMetadata, { signal });
  element.addEventListener("resize", onResize, { signal });
  for (const type of ["waiting", "stalled", "seeking"]) element.addEventListener(type, onStarved, { signal });

  load(video);
  // The server's page starts loading the video before any of this listens.
  if (element.error) void onError();
  else if (element.readyState >= element.HAVE_METADATA) onMetadata();
  return () => listening.abort();
}
