import { onTestFinished } from "vitest";
import { PASSWORD } from "../api-client";
import { openSandbox } from "../cli/command";
import { testGallery } from "../test-gallery";
import { openStandIn } from "./stand-in";

export async function standInGallery(...quirks) {
  const store = await openStandIn(...quirks);
  onTestFinished(() => store.close());
  return testGallery({}, { store });
}

/** The command, with the gallery's password and its bucket's settings. */
export async function commandFor(gallery) {
  const sandbox = await openSandbox({ ...gallery.env, GALLERY_PASSWORD: PASSWORD });
  onTestFinished(sandbox.close);
  return sandbox;
}
