/** Every failure that the API gives: its status, and its message unless the thrower knows more. */
export const errorTable = {
  invalid_request: [400, "The request is not valid."],
  unsupported_type: [400, "That is not a video type."],
  file_too_large: [400, "The file is larger than this gallery accepts."],
  parts_mismatch: [400, "The parts named are not the parts stored."],
  signed_out: [401, "Sign in first."],
  wrong_password: [401, "That password is wrong."],
  link_ended: [401, "This link has expired or been revoked. Ask whoever sent it for a new one."],
  link_full: [403, "This link has taken as many videos as it allows. Ask whoever sent it for a new one."],
  not_allowed: [403, "Your role does not allow this. Ask an admin of the gallery."],
  wrong_origin: [403, "The request came from another site."],
  wrong_host: [403, "With no password, the gallery answers only at localhost. Set GALLERY_PASSWORD."],
  not_your_upload: [403, "This uploadId was not issued to you for this fileName."],
  not_found: [404, "There is no such video."],
  upload_gone: [404, "The bucket no longer has this upload. Start it again."],
  claim_lost: [409, "Another tab or a transcoder has taken over this streaming copy."],
  archived: [
    409,
    "The file is archived, so the bucket does not give it out. It can be read once it has been restored in the store's console.",
  ],
  copies_off: [403, "This gallery makes no streaming copies in browsers: BROWSER_COPIES is off."],
  body_too_large: [413, "The request's body is too large."],
  too_many_attempts: [429, "Too many wrong passwords. Wait a minute and try again."],
  internal: [500, "Something went wrong in the gallery. Its log has the cause."],
  storage_refused: [502, "The bucket refused the gallery's request."],
  storage_unavailable: [503, "The bucket is not answering. Try again in a moment."],
  index_not_ready: [
    503,
    "Search is not ready yet: the gallery is reading through its videos. Try again shortly.",
  ],
  not_configured: [503, "The gallery is not set up yet."],
  storage_full: [507, "The gallery's storage is full. Free some space, then try again."],
} as const satisfies Record<string, readonly [status: number, message: string]>;

export type ErrorCode = keyof typeof errorTable;

export class ApiError extends Error {
  override readonly name = "ApiError";
  readonly status: number;

  constructor(
    readonly code: ErrorCode,
    message: string = errorTable[code][1],
    options?: ErrorOptions,
  ) {
    super(message, options);
    this.status = errorTable[code][0];
  }

  // Next.js loads a module once for pages and once for routes, and both share one set of services.
  static override [Symbol.hasInstance](value: unknown): boolean {
    return value instanceof Error && value.name === "ApiError";
  }

  toJSON() {
    return { error: { code: this.code, message: this.message } };
  }
}

export function hasCode(error: unknown, code: ErrorCode): error is ApiError {
  return error instanceof ApiError && error.code === code;
}

/** A request got no answer from the service that it was meant for. */
export class NetworkError extends Error {
  override readonly name = "NetworkError";
}

/** An answer that is not in the gallery's own words: a proxy's error page, or the sign-in page of a hotel's Wi-Fi. */
export class ForeignAnswer extends NetworkError {
  constructor(status: number) {
    super(`Something other than the gallery answered (HTTP ${status}).`);
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
