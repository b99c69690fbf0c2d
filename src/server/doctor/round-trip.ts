import { isLoopback } from "@/api/loopback";
import { quoteStore, refusalIn } from "@/api/store-errors";
import { type Answer, ask, PROBE_TYPE, putProbe, RANGE, signProbe } from "./browser-request";
import { SET_THE_CLOCK } from "./connection";
import { type Examination, fail, type Finding, pass, skip, warn } from "./examination";

/** A signed upload to each of the bucket's own hosts, and a signed read of it. */
export interface RoundTrip {
  puts: { url: string; answer: Answer }[];
  read: { url: string; answer: Answer };
  unsigned: Answer;
  /** How far this machine's clock is ahead of the store's. */
  skewSeconds?: number;
}

export async function makeRoundTrip(exam: Examination): Promise<RoundTrip> {
  const signed = await signProbe(exam);
  const puts = [];
  // In turn, since some stores refuse two writes to a key at once.
  for (const url of exam.config.S3_ACCELERATE ? signed.spareUrls : signed.urls) {
    puts.push({ url, answer: await putProbe(exam, url, signed) });
  }
  const url = await exam.signer
    .reader(exam.origin.hostname, { direct: true })
    .sign(exam.probeKey, { type: PROBE_TYPE });
  const answer = await ask(exam, url, { headers: RANGE.header });
  const skewSeconds = Math.round((Date.now() - Date.parse(answer.headers.get("date") ?? "")) / 1000);
  const unsigned = await ask(exam, url.replace(/\?.*/, ""));
  return {
    puts,
    read: { url, answer },
    unsigned,
    skewSeconds: Number.isNaN(skewSeconds) ? undefined : skewSeconds,
  };
}

export function judgeRoundTrip(
  { config, origin }: Examination,
  { puts, read, unsigned }: RoundTrip,
): Finding {
  const setting = config.S3_PUBLIC_ENDPOINT ? "S3_PUBLIC_ENDPOINT" : "AWS_ENDPOINT_URL_S3";
  const plain = puts.map(({ url }) => new URL(url)).find(({ protocol }) => protocol === "http:");
  if (origin.protocol === "https:" && plain && !isLoopback(plain.hostname) && !config.embeddedStore) {
    const advice = "Serve the store over HTTPS, and give that address in S3_PUBLIC_ENDPOINT.";
    return fail(`Browsers keep an HTTPS page from using ${plain.origin}.`, { advice });
  }
  const failed = puts.find(({ answer }) => !answer.ok);
  if (failed) {
    const { status, text, summary } = failed.answer;
    const detail = quoteStore(
      `A signed upload to ${new URL(failed.url).host} got ${summary}.`,
      refusalIn(status, text),
    );
    const advice = `Mend any other failure first. Then check ${setting}, and that no proxy changes the Host header.`;
    // In a container, the address that browsers use may well lead nowhere from here.
    const elsewhere = config.S3_PUBLIC_ENDPOINT && status === 0;
    if (elsewhere) return warn(detail, { advice: `Check ${setting}, unless only browsers can reach it.` });
    return (puts.some(({ answer }) => answer.ok) ? warn : fail)(detail, { advice });
  }
  if (read.answer.text !== RANGE.text) {
    const advice = "Allow s3:GetObject, and check that no proxy drops the Range header or the query.";
    return fail(`A signed read of a range got ${read.answer.summary}, and not the bytes written.`, {
      advice,
    });
  }
  if (unsigned.ok) {
    const advice = "Turn off public access to the bucket. The gallery signs every URL.";
    return warn("Anyone can read the bucket's objects with no signature.", { advice });
  }
  return pass("A signed upload and a signed read work, and an unsigned read is refused.");
}

const NOTICEABLE_SKEW_SECONDS = 60;
/** A simple upload's URL lasts 15 minutes, which is also all the skew that S3 allows. */
const HARMFUL_SKEW_SECONDS = 600;

export function judgeClock({ skewSeconds }: Pick<RoundTrip, "skewSeconds">): Finding {
  if (skewSeconds === undefined) return skip("The store did not give its time.");
  const size = Math.abs(skewSeconds);
  if (size < NOTICEABLE_SKEW_SECONDS) return pass("This machine's clock agrees with the store's.");
  const detail = `This machine's clock is ${size} s ${skewSeconds > 0 ? "ahead of" : "behind"} the store's, and signed URLs depend on it.`;
  return (size < HARMFUL_SKEW_SECONDS ? warn : fail)(detail, SET_THE_CLOCK);
}
