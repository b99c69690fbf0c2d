import { type DBSchema, openDB } from "idb";
import type { ResumeRecord, ResumeStore } from "@/uploader/ports";
import { type Connection, reconnecting } from "./reconnecting";

/** A copy of a caption file. Bytes, since Safari's private windows can't store a File. */
export interface KeptCaptions {
  name: string;
  bytes: ArrayBuffer;
}

/** An upload that the tray shows again after a reload. A File would be copied whole, so only its handle is kept. */
export interface UnfinishedUpload {
  key: string;
  name: string;
  size: number;
  sent: number;
  /** Only for the order of rows, since a browser's date may be far off. */
  addedAt: number;
  tags?: string[];
  fingerprint?: string;
  /** People with a link are waiting for it. */
  isShared?: boolean;
  handle?: FileSystemFileHandle;
  captions?: KeptCaptions[];
  /** Set once the video is stored, on a row that is kept for its captions alone. */
  videoId?: string;
}

interface Schema extends DBSchema {
  resume: { key: string; value: ResumeRecord[] };
  unfinished: { key: string; value: UnfinishedUpload };
}

/** The owner has one database, and each upload link has its own. Its version is the data format's. */
export function openDatabase(scope: string): Database {
  return reconnecting(() =>
    openDB<Schema>(`bucketreel-${scope}`, 1, {
      upgrade(database) {
        database.createObjectStore("resume");
        database.createObjectStore("unfinished", { keyPath: "key" });
      },
    }),
  );
}

export type Database = Connection<Schema>;

export function browserResumeStore(database: Database, scope: string): ResumeStore {
  return {
    get: async (fingerprint) => (await database((opened) => opened.get("resume", fingerprint))) ?? [],
    set: (fingerprint, records) =>
      database(async (opened) => {
        if (records.length > 0) await opened.put("resume", records, fingerprint);
        else await opened.delete("resume", fingerprint);
      }),
    // Holding a lock also keeps Chromium from freezing the tab. A page on plain HTTP has none.
    lock:
      "locks" in navigator
        ? async (fingerprint, signal, work) =>
            await navigator.locks.request(`upload ${scope} ${fingerprint}`, { signal }, work)
        : undefined,
  };
}
