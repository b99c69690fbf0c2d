import { findProgram, hasFfmpeg } from "./programs.js";

/**
 * The tests that this machine and environment leave out, by their tag. They need more than Node and Chromium, or are
 * too long to run unasked. In CI a program is taken to be there, so that its tests fail rather than go missing.
 */
export function leftOut() {
  const { env } = process;
  return [
    {
      tag: "@firefox",
      runs: env.CI || findProgram("firefox-esr", "firefox"),
      note: "Firefox: it is not on PATH.",
    },
    {
      tag: "@webkit",
      runs: env.TEST_WEBKIT,
      note: "WebKit: for its length it is a step of .ci/run. TEST_WEBKIT=1 adds it here.",
    },
    {
      tag: "@copies",
      runs: env.TEST_COPIES,
      note: "Most copies made in the browser: for their length they are a step of .ci/run. TEST_COPIES=1 adds them here.",
    },
    {
      tag: "@long",
      runs: env.TEST_LONG,
      note: "The longest of the rest: they are a step of .ci/run. TEST_LONG=1 adds them here.",
    },
    { tag: "@ffmpeg", runs: hasFfmpeg(), note: "The transcoder and its copies: ffmpeg is not on PATH." },
    {
      tag: "@real",
      runs: env.TEST_S3_ENDPOINT,
      note: "Setting up a real store: TEST_S3_ENDPOINT names none. .ci/run starts four.",
    },
    {
      tag: "@quota",
      runs: ["minio", "garage"].includes(env.TEST_S3_KIND),
      note: "Filling a real bucket: it takes the quotas of MinIO or Garage, which .ci/run starts.",
    },
    {
      tag: "@vercel",
      runs: env.TEST_VERCEL,
      note: "The app as Vercel holds it: it needs a build of its own. TEST_VERCEL=1 adds it here.",
    },
    {
      tag: "@samples",
      runs: env.SAMPLE_VIDEOS,
      note: "Copies of your own videos: SAMPLE_VIDEOS names no folder.",
    },
    { tag: "@soak", runs: env.SOAK_UPLOADS, note: "The soak: it is long, and SOAK_UPLOADS is not set." },
    {
      tag: "@screenshot",
      runs: env.README_SCREENSHOT,
      note: "The README's picture: it rewrites that file, and README_SCREENSHOT is not set.",
    },
  ].filter(({ runs }) => !runs);
}

export function describeLeftOut() {
  const lines = leftOut().map(({ tag, note }) => `  ${tag.padEnd(12)} ${note}`);
  return lines.length > 0 ? ["Tests left out:", ...lines].join("\n") : "No test was left out.";
}
