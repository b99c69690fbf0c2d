import { hasCode } from "@/api/errors";
import { MiB } from "@/api/limits";
import { identifyVideo } from "@/media/container";
import { peek } from "@/media/peek";
import type { Bucket, ListedObject } from "../storage/bucket";
import { isSizedLikeRecording } from "./candidates";

const SEGMENT = /(\d\.ts|(^|[/_.-])init[^/]*\.mp4)$/i;
const PLAYLIST = /\.(m3u8|mpd)$/i;
const LARGEST_SEGMENT = 32 * MiB;
/** So many small numbered files are a stream, even with their playlist elsewhere. */
const SEGMENTS_IN_A_STREAM = 20;
const OBJECTS_LOOKED_AT = 200;
const LARGEST_READ = MiB;
/** Other things have these extensions too: TypeScript, go.mod, e-books, spreadsheets, numbered parts of archives. */
const SHARED_EXTENSION =
  /\.(m?ts|mod|tod|tp|trp|nut|lrf|dif|drc|evo|rm|mpv|obu|[gl]xf|swf|fl[ci]|cpk|thp|\d+)$/i;

const folderOf = (key: string) => key.slice(0, key.lastIndexOf("/") + 1);

const mayBeSegment = ({ key, size }: ListedObject) => size <= LARGEST_SEGMENT && SEGMENT.test(key);

/** Whether its key and size leave real doubt that it is a video. */
export const mayBeLookalike = (object: ListedObject) =>
  mayBeSegment(object) || (SHARED_EXTENSION.test(object.key) && !isSizedLikeRecording(object));

/** Tells videos from what only has a video's extension: pieces of an HLS or DASH stream, TypeScript and the like. */
export class Lookalikes {
  private readonly folders = new Map<string, Promise<boolean>>();

  constructor(private readonly bucket: Bucket) {}

  async includes(object: ListedObject): Promise<boolean> {
    if (mayBeSegment(object) && (await this.holdsStream(folderOf(object.key)))) return true;
    if (isSizedLikeRecording(object) && object.size > LARGEST_READ) return false;
    return SHARED_EXTENSION.test(object.key) && !(await this.holdsVideo(object));
  }

  private holdsStream(folder: string): Promise<boolean> {
    const answer = this.folders.get(folder) ?? this.lookForStream(folder);
    this.folders.set(folder, answer);
    return answer;
  }

  private async lookForStream(folder: string): Promise<boolean> {
    let seen = 0;
    let segments = 0;
    for await (const object of this.bucket.list(folder, { pageSize: OBJECTS_LOOKED_AT })) {
      if (folderOf(object.key) === folder) {
        if (PLAYLIST.test(object.key) || (mayBeSegment(object) && ++segments >= SEGMENTS_IN_A_STREAM))
          return true;
      }
      if (++seen === OBJECTS_LOOKED_AT) break;
    }
    return false;
  }

  private async holdsVideo({ key }: ListedObject): Promise<boolean> {
    // An archived file can't be told from a lookalike. A scan that finds it restored will take it.
    const body = await this.bucket.open(key).catch((error: unknown) => {
      if (!hasCode(error, "archived")) throw error;
    });
    if (!body) return false;
    try {
      return Boolean((await identifyVideo(peek(body).read)).container);
    } finally {
      body.destroy();
    }
  }
}
