import type { Bucket } from "../storage/bucket";

/**
 * Every key that Bucketreel writes. docs/data-format.md says what each object holds, and why.
 * Nothing that a user typed is ever part of a key.
 */
export function createLayout(prefix: string) {
  const videos = `${prefix}videos/`;
  const video = (id: string) => `${videos}${id}/`;
  const assets = (id: string) => `${prefix}assets/${id}/`;
  const fingerprints = (fingerprint: string) => `${prefix}fingerprints/${fingerprint}/`;
  return {
    prefix,
    videos,
    video,
    original: (id: string, extension: string) => `${video(id)}original.${extension}`,
    record: (id: string) => `${video(id)}video.json`,
    trashed: (id: string) => `${video(id)}trashed`,
    removed: (id: string) => `${video(id)}removed`,
    adopted: (id: string) => `${video(id)}adopted`,
    held: (id: string) => `${video(id)}held`,
    offered: (id: string) => `${video(id)}offered`,
    assets,
    asset: (id: string, name: string) => `${assets(id)}${name}`,
    fingerprints,
    digest: (fingerprint: string, id: string, digest: string) =>
      `${fingerprints(fingerprint)}${id}.${digest}`,
    pending: `${prefix}pending/`,
    arriving: `${prefix}arriving/`,
    copies: `${prefix}copies/`,
    shareLinks: (videoId: string) => `${prefix}shares/videos/${videoId}/`,
    uploadLinks: `${prefix}shares/uploads/`,
    slots: (linkId: string) => `${prefix}shares/slots/${linkId}/`,
    changes: `${prefix}changes/`,
    cache: `${prefix}cache/`,
    snapshots: `${prefix}cache/index/`,
    firstPage: `${prefix}cache/first-page`,
    locks: `${prefix}cache/locks/`,
    conditionTrial: `${prefix}cache/conditions`,
    md5Trial: `${prefix}cache/md5-trial`,
    probe: `${prefix}cache/probe`,
  };
}

export type Layout = ReturnType<typeof createLayout>;

/** The bucket, and where things lie in it. */
export interface Shelf {
  bucket: Bucket;
  layout: Layout;
}
