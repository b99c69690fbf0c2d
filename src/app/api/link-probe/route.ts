import { PROBE_BYTES } from "@/api/limits";
import { route } from "@/server/http/route";

export const POST = route("POST /api/link-probe", async ({ signer, layout, origin }, { body }) => {
  const probe = { key: layout.probe, type: "application/octet-stream", size: PROBE_BYTES, md5: body?.md5 };
  return {
    ...(await signer.signPut(origin.hostname, probe)),
    connectUrls: await signer.signHeads(origin.hostname),
  };
});
