// How an error becomes an answer.
import type { FastifyReply, FastifyRequest } from 'fastify';
import { type ErrorCode, GannetError, messageOf, systemCodeOf } from '../../core/index.js';
import { MAX_PROBLEMS_SENT } from '../limits.js';

const STATUSES: Partial<Record<ErrorCode, number>> = {
  invalid_request: 400,
  unauthorized: 401,
  forbidden: 403,
  not_found: 404,
  conflict: 409,
  too_large: 413,
  unsupported_content: 415,
  rate_limited: 429,
  queue_full: 429,
  quota_exceeded: 429,
  internal_error: 500,
  cancelled: 503,
  storage_failed: 503,
  browser_unavailable: 503,
  model_unavailable: 503,
  pool_exhausted: 503,
  worker_unavailable: 503,
};

/** For a sound request that the site made impossible. */
const UNPROCESSABLE = 422;

/**
 * Sets the status and headers for an error, and gives the error that the caller may see. A group with an
 * error shape of its own calls this from its error handler.
 */
export function refuse(thrown: unknown, request: FastifyRequest, reply: FastifyReply): GannetError {
  const error = explained(thrown, request);
  const status = STATUSES[error.code] ?? UNPROCESSABLE;
  reply.code(status).type('application/json').removeHeader('content-disposition');
  if (status === 401) reply.header('www-authenticate', 'Bearer');
  const waitMs = error.details?.retryAfterMs;
  if (typeof waitMs === 'number') reply.header('retry-after', Math.max(1, Math.ceil(waitMs / 1000)));
  return disclosable(error, request);
}

/** The error that the caller may see. The server's own faults go to the log. */
export function disclosable(thrown: unknown, request: FastifyRequest): GannetError {
  const error = GannetError.from(thrown);
  if (error.code !== 'internal_error' && error.code !== 'storage_failed') return error;
  // These messages may name the server's own files and addresses.
  request.log.error({ err: error.cause ?? error }, error.message);
  const message = `The server failed. Its log has the cause, under the request id ${request.id}.`;
  return new GannetError(error.code, message, { retryable: error.retryable });
}

export function sendRefusal(thrown: unknown, request: FastifyRequest, reply: FastifyReply): void {
  const { code, message, details } = refuse(thrown, request, reply);
  const problems = Array.isArray(details?.problems)
    ? details.problems.slice(0, MAX_PROBLEMS_SENT)
    : undefined;
  reply.send({
    error: { code, message, details: details && { ...details, problems }, requestId: request.id },
  });
}

/** Puts Fastify's own refusals in our words. */
function explained(error: unknown, request: FastifyRequest): GannetError {
  if (error instanceof GannetError) return error;
  switch (systemCodeOf(error)) {
    case 'FST_ERR_CTP_BODY_TOO_LARGE':
      return new GannetError(
        'too_large',
        `The body is over this route's limit of ${request.routeOptions.bodyLimit / 1e6} MB. Split the work.`,
      );
    case 'FST_ERR_CTP_INVALID_MEDIA_TYPE':
      return new GannetError(
        'unsupported_content',
        'Send the body as JSON, with Content-Type: application/json.',
      );
    default: {
      const { statusCode } = Object(error);
      const isCallersFault = statusCode >= 400 && statusCode < 500;
      return isCallersFault ? new GannetError('invalid_request', messageOf(error)) : GannetError.from(error);
    }
  }
}
