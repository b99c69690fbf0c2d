import { createHash } from "node:crypto";
import { once } from "node:events";
import { constants, open } from "node:fs/promises";
import { createServer } from "node:net";
import { join } from "node:path";
import { hasCode } from "../s3-error";
import { realPathOf } from "./portable-calls";

type Unlock = () => Promise<void>;

// From <fcntl.h> on macOS and the BSDs. Node passes it on but has no name for it.
const O_EXLOCK = 0x20;

/** The kernel holds the lock and drops it with the process, so there is never a stale one to judge. */
export async function lockFolder(dir: string): Promise<Unlock> {
  const name = `bucketreel-${createHash("sha256")
    .update(await realPathOf(dir))
    .digest("hex")}`;
  try {
    if (process.platform === "linux") return await holdSocketName(`\0${name}`);
    if (process.platform === "win32") return await holdSocketName(`\\\\.\\pipe\\${name}`);
    return await holdFile(join(dir, "lock"));
  } catch (cause) {
    if (!hasCode(cause, "EADDRINUSE", "EAGAIN")) throw cause;
    throw new Error(`Another Bucketreel is already using ${dir}. Stop it, or choose another folder.`, {
      cause,
    });
  }
}

async function holdSocketName(path: string): Promise<Unlock> {
  const server = createServer((socket) => socket.destroy()).unref();
  await once(server.listen({ path, exclusive: true }), "listening");
  return () => new Promise((resolve) => server.close(() => resolve()));
}

async function holdFile(path: string): Promise<Unlock> {
  const file = await open(
    path,
    constants.O_CREAT | constants.O_RDWR | constants.O_NONBLOCK | O_EXLOCK,
    0o600,
  );
  return () => file.close();
}
