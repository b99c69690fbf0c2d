export const KiB = 1024;
export const MiB = 1024 * KiB;
export const GiB = 1024 * MiB;
export const TiB = 1024 * GiB;

/** Every limit that a caller can meet. docs/api.md states them. */
export const limits = {
  /** Room for a Complete that names 10,000 parts. */
  requestBytes: 2 * MiB,
  nameLength: 1024,
  titleLength: 300,
  descriptionLength: 5000,
  tagLength: 100,
  tagsPerVideo: 50,
  pageSize: 200,
  urlsPerCall: 100,
  idsPerCall: 200,
  pieceBytes: 64 * MiB,
  segmentsPerPiece: 1000,
  piecesPerCall: 20,
  piecesPerRendition: 5000,
  segmentsPerCopy: 400_000,
  soundTracks: 16,
  soundLabelLength: 180,
  captionTracks: 30,
  captionFileBytes: MiB,
  /** An ASS or SSA file, or a subtitle track inside a video. */
  typesetFileBytes: 64 * MiB,
  imageBytes: 2 * MiB,
  defaultFileBytes: TiB,

  // S3's own rules.
  singlePutBytes: 5_000_000_000,
  minPartBytes: 5 * MiB,
  maxPartBytes: 5 * GiB,
  parts: 10_000,
} as const;

/** Our engine sends a file of up to this size in one PUT. */
export const SIMPLE_UPLOAD_BYTES = 20 * MiB;

/** What browsers allow over HTTP/1.1, which is all that S3 speaks. */
export const CONNECTIONS_PER_HOST = 6;

/** What the first answer on a new connection takes: TCP's handshake, TLS's and the request itself. */
export const FIRST_ANSWER_ROUND_TRIPS = 3;

/** The body of the small PUT that tells a slow network from a dead connection. */
export const PROBE_BYTES = 64 * KiB;
/** Of that many zeros, which is what our probes hold. */
export const PROBE_MD5 = "/Na8tWwWifzvKLV8IkdbrQ==";
