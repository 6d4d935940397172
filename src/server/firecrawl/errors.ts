// Errors as Firecrawl words them. None is a 502, which its SDK would send again.
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { ErrorCode } from '../../core/index.js';
import { refuse } from '../http/refusals.js';
import { MAX_PROBLEMS_SENT } from '../limits.js';
import { isUpgrade, refuseOnSocket } from './watcher.js';

const CODES: Record<string, string> = {
  invalid_request: 'BAD_REQUEST',
  timeout: 'SCRAPE_TIMEOUT',
  dns_failed: 'SCRAPE_DNS_RESOLUTION_ERROR',
  tls_failed: 'SCRAPE_SSL_ERROR',
  connection_failed: 'SCRAPE_SITE_ERROR',
  too_many_redirects: 'SCRAPE_SITE_ERROR',
  step_failed: 'SCRAPE_ACTION_ERROR',
  unsupported_content: 'SCRAPE_UNSUPPORTED_FILE_ERROR',
  internal_error: 'UNKNOWN_ERROR',
} satisfies Partial<Record<ErrorCode, string>>;

/** Firecrawl's code, or else Gannet's own in capitals. */
export const codeOf = (code: string): string => CODES[code] ?? code.toUpperCase();

export function sendError(thrown: unknown, request: FastifyRequest, reply: FastifyReply): void {
  const { code, message, details } = refuse(thrown, request, reply);
  if (code === 'timeout') reply.code(408);
  // As a plain list, the SDK would add the problems to the message, which already has them.
  const problems = Array.isArray(details?.problems)
    ? details.problems.slice(0, MAX_PROBLEMS_SENT)
    : undefined;
  if (isUpgrade(request)) refuseOnSocket(reply, message);
  else reply.send({ success: false, error: message, code: codeOf(code), details: problems && { problems } });
}
