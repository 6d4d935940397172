import type { ErrorCode } from '../core/index.js';
import { urtErrorIn } from './urt-errors.js';

type Facts = {
  status?: number;
  details?: Record<string, unknown>;
  requestId?: string;
  retryAfterMs?: number;
  cause?: unknown;
};

/** A refusal by the server, a job that gave no result, or a server that could not be reached. */
export class GannetClientError extends Error {
  override readonly name = 'GannetClientError';
  /** The HTTP status, if the server refused. */
  readonly status: number | undefined;
  /** For `invalid_request`, `problems` lists each fault with its path. */
  readonly details: Record<string, unknown> | undefined;
  /** Finds the request in the server's log. */
  readonly requestId: string | undefined;
  readonly retryAfterMs: number | undefined;

  constructor(
    readonly code: ErrorCode,
    message: string,
    { status, details, requestId, retryAfterMs, cause }: Facts = {},
  ) {
    super(message, cause === undefined ? undefined : { cause });
    this.status = status;
    this.details = details;
    this.requestId = requestId;
    this.retryAfterMs = retryAfterMs;
  }
}

/** The answer may be a proxy's, and not in the server's shape. */
export function refusalOf({ status, headers, url }: Response, text: string): GannetClientError {
  const retryAfterMs = Number(headers.get('retry-after')) * 1000 || undefined;
  const { code, message, ...facts } = errorIn(text) ?? {
    code: 'http_error',
    message: `${url} answered HTTP ${status}. Check that it is the address of a Gannet server.`,
  };
  return new GannetClientError(code, message, { ...facts, status, retryAfterMs });
}

function errorIn(text: string): ({ code: ErrorCode; message: string } & Facts) | undefined {
  try {
    const body = JSON.parse(text);
    return urtErrorIn(body) ?? (typeof body.error?.code === 'string' ? body.error : undefined);
  } catch {
    return undefined;
  }
}

export function cancellation(signal: AbortSignal): GannetClientError {
  return new GannetClientError('cancelled', 'Cancelled by the caller.', { cause: signal.reason });
}
