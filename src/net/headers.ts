import { VERSION } from '../core/index.js';

/** Header names are in lower case. */
export type Headers = Record<string, string>;

/** The name that robots.txt addresses. */
export const AGENT_NAME = 'Gannet';

export const AGENT_TOKEN = `${AGENT_NAME}/${VERSION}`;

export const USER_AGENT = `Mozilla/5.0 (compatible; ${AGENT_TOKEN})`;

/** Any other header that a user sets may be a credential. */
const HARMLESS = new Set(['user-agent', 'accept', 'accept-language']);

/** Of the headers that the user gave for `given`, those that may go to `target`. */
export function headersFor(headers: Headers, given: URL, target: URL): Headers {
  const isUpgrade = target.protocol === 'https:' && target.host === given.host;
  if (target.origin === given.origin || isUpgrade) return headers;
  return Object.fromEntries(Object.entries(headers).filter(([name]) => HARMLESS.has(name)));
}

/** The `user:password@` of a URL, as the header that it stands for. */
export function credentialsOf(url: URL): Headers {
  if (!url.username && !url.password) return {};
  const bytes = `${url.username}:${url.password}`.replace(/%([\da-f]{2})/gi, (_, hex) =>
    String.fromCharCode(Number.parseInt(hex, 16)),
  );
  return { authorization: `Basic ${btoa(bytes)}` };
}

/** How long a Retry-After header, in seconds or as a date, asks us to wait. */
export function retryAfterMs(headers: Headers): number | undefined {
  const value = headers['retry-after']?.trim() ?? '';
  const waitMs = /^\d+(?:\.\d+)?$/.test(value) ? Number(value) * 1000 : Date.parse(value) - Date.now();
  return Number.isNaN(waitMs) ? undefined : Math.max(0, waitMs);
}
