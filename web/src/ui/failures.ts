import { type ErrorCode, GannetClientError } from 'gannet-scraper/client';

export type Explanation = { title: string; message: string; advice?: string; code?: string };

/** A message names its own cause and remedy. The advice adds what a user of the dashboard can do. */
const FAILURES: Partial<Record<ErrorCode, [title: string, advice?: string]>> = {
  invalid_request: ['The request needs a change'],
  address_refused: ['This address is private', 'Only the server’s operator can allow it.'],
  robots_disallowed: ['The site’s robots.txt forbids this page'],
  dns_failed: ['The site’s name was not found'],
  connection_failed: ['The site could not be reached'],
  tls_failed: ['The site’s secure connection failed'],
  timeout: ['The time ran out', 'A slow site may need a longer timeout.'],
  cancelled: ['Cancelled'],
  not_found: ['Not found'],
  rate_limited: ['Too many requests'],
  http_error: ['The answer was an error'],
  too_many_redirects: ['The site redirects in a loop'],
  blocked: ['The site blocked the request'],
  session_expired: ['The saved session has expired'],
  too_large: ['Too large'],
  unsupported_content: ['This kind of content cannot be read'],
  browser_unavailable: [
    'The server has no browser',
    'Pages that need no scripts still work with the HTTP engine.',
  ],
  proxy_unavailable: ['No proxy worked'],
  step_failed: ['A step failed'],
  model_unavailable: [
    'No language model is available',
    'Presets, selectors and learned recipes need no model.',
  ],
  extraction_failed: ['The data could not be read'],
  forbidden: ['This key may not do that'],
  quota_exceeded: ['The quota is used up'],
  queue_full: ['Too many jobs are open'],
};

export function explain(error: unknown): Explanation {
  const { code, message = String(error) }: { code?: ErrorCode; message?: string } = Object(error);
  const isServerAway = error instanceof GannetClientError && code === 'connection_failed' && error.cause;
  if (isServerAway) return { title: 'The server is not answering', message };
  const [title, advice] = (code && FAILURES[code]) ?? ['That did not work'];
  return { title, message, advice, code };
}
