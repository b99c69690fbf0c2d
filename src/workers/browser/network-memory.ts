import { openDB } from "idb";
import type { NetworkMemory } from "@/uploader/ports";
import { reconnecting } from "./reconnecting";

const STORE = "network";
const KEY = "last";

/** In a database of its own, which every account shares, since the network is the same for all. */
export async function openNetworkMemory(): Promise<NetworkMemory | undefined> {
  try {
    const database = reconnecting(() =>
      openDB("bucketreel.network", 1, { upgrade: (opened) => void opened.createObjectStore(STORE) }),
    );
    const last: unknown = await database((opened) => opened.get(STORE, KEY));
    return {
      recall: () => last,
      remember: (network) =>
        void database((opened) => opened.put(STORE, network, KEY)).catch(() => undefined),
    };
  } catch {
    return undefined;
  }
}
