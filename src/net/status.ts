import { STATUS_CODES } from 'node:http';
import { GannetError } from '../core/index.js';
import { type Headers, retryAfterMs } from './headers.js';

const RETRYABLE = new Set([408, 425, 429, 500, 502, 503, 504, 520, 521, 522, 523, 524]);

export function isRetryableStatus(statusCode: number): boolean {
  return RETRYABLE.has(statusCode);
}

/** The error that a final response's status stands for, if it is not a success. */
export function statusError(statusCode: number, headers: Headers): GannetError | undefined {
  if (statusCode < 300) return undefined;
  const answer = `The server answered ${`${statusCode} ${STATUS_CODES[statusCode] ?? ''}`.trim()}.`;
  if (statusCode === 404 || statusCode === 410)
    return new GannetError('not_found', `${answer} Check the URL.`);

  const waitMs = retryAfterMs(headers);
  const later = waitMs === undefined ? 'Try again later.' : `Try again in ${Math.ceil(waitMs / 1000)} s.`;
  const details = waitMs === undefined ? undefined : { retryAfterMs: waitMs };
  if (statusCode === 429) return new GannetError('rate_limited', `${answer} ${later}`, { details });
  if (isRetryableStatus(statusCode))
    return new GannetError('http_error', `${answer} ${later}`, { retryable: true, details });

  const needsLogin = statusCode === 401 || statusCode === 403;
  const remedy = needsLogin
    ? 'The page may need a login or other headers.'
    : 'Check the URL and the headers.';
  return new GannetError('http_error', `${answer} ${remedy}`, { details: { statusCode } });
}
