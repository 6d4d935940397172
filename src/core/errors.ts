/** Every error code, and whether the same request may succeed if it is simply tried again. */
const RETRYABLE = {
  invalid_request: false,
  address_refused: false,
  robots_disallowed: false,
  out_of_scope: false,
  dns_failed: false,
  connection_failed: true,
  tls_failed: false,
  timeout: true,
  cancelled: false,
  not_found: false,
  http_error: false,
  too_many_redirects: false,
  rate_limited: true,
  host_unavailable: true,
  blocked: false,
  session_expired: false,
  too_large: false,
  unsupported_content: false,
  browser_unavailable: false,
  browser_crashed: true,
  pool_exhausted: true,
  proxy_unavailable: true,
  step_failed: false,
  interrupted: false,
  model_unavailable: false,
  budget_exceeded: false,
  extraction_failed: false,
  conflict: false,
  unauthorized: false,
  forbidden: false,
  quota_exceeded: false,
  queue_full: true,
  worker_unavailable: true,
  storage_failed: true,
  internal_error: false,
} as const;

export type ErrorCode = keyof typeof RETRYABLE;

export const ERROR_CODES = Object.keys(RETRYABLE) as [ErrorCode, ...ErrorCode[]];

export const CHALLENGE_KINDS = ['interstitial', 'captcha', 'access_denied', 'sign_in'] as const;

export type ChallengeKind = (typeof CHALLENGE_KINDS)[number];

/** An error as results carry it. `kind` says what stood in the way of a `blocked` page. */
export type ErrorInfo = { code: ErrorCode; message: string; retryable: boolean; kind?: ChallengeKind };

/** Something that the user should know about a result that is still usable. */
export type Warning = { code: string; message: string };

type ErrorExtras = {
  retryable?: boolean;
  kind?: ChallengeKind;
  details?: Record<string, unknown>;
  cause?: unknown;
};

/** The one error type. Programs branch on `code`; `message` gives people the cause and the remedy. */
export class GannetError extends Error {
  override readonly name = 'GannetError';
  readonly code: ErrorCode;
  readonly retryable: boolean;
  readonly kind: ChallengeKind | undefined;
  readonly details: Record<string, unknown> | undefined;

  constructor(code: ErrorCode, message: string, { retryable, kind, details, cause }: ErrorExtras = {}) {
    super(message, cause === undefined ? undefined : { cause });
    this.code = code;
    this.retryable = retryable ?? RETRYABLE[code];
    this.kind = kind;
    this.details = details;
  }

  /** Passes our own errors through, and wraps any other as `internal_error`. */
  static from(error: unknown): GannetError {
    if (error instanceof GannetError) return error;
    return new GannetError('internal_error', messageOf(error), { cause: error });
  }

  toJSON(): ErrorInfo {
    const { code, message, retryable, kind } = this;
    return { code, message, retryable, ...(kind && { kind }) };
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The `code` that Node and most libraries put on their errors, such as `ENOENT`. */
export function systemCodeOf(error: unknown): string | undefined {
  const { code } = Object(error);
  return typeof code === 'string' ? code : undefined;
}
