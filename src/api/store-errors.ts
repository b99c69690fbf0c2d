/** The code in the XML of an S3 error. */
export const storeCodeIn = (body: string) => /<Code>([\w.]+)<\/Code>/.exec(body)?.[1];

export const isStoreFull = (status: number, code?: string) => status === 507 || code === "QuotaExceeded";

/** Why a store refused a signed request, if trying again can help. */
export function passingTrouble(status: number, code?: string): "damaged" | "stalled" | "busy" | undefined {
  if (code === "BadDigest") return "damaged";
  if (code === "RequestTimeout" || code === "IncompleteBody" || status === 408) return "stalled";
  // S3 can answer 200 with an error inside.
  const isBusy = status < 300 || status === 409 || status === 429 || (status >= 500 && status !== 501);
  return isBusy ? "busy" : undefined;
}
