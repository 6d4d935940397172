import { GannetError } from '../core/index.js';
import { MAX_URL_LENGTH } from './limits.js';

const BARE_HOST = /^(?:localhost|\[[\da-f:.]+\]|[\p{L}\p{N}_-]+(?:\.[\p{L}\p{N}_-]+)+)(?::\d+)?(?:[/?#]|$)/iu;
const LOCAL_HOST = /^(?:localhost|\[.*\]|\d+(?:\.\d+){3})(?:[:/?#]|$)/i;

/** Reads a web address as a person gives it. A bare host name means https, or http for localhost and IP addresses. */
export function parseUrl(input: string): URL {
  const text = typeof input === 'string' ? input.trim() : '';
  const refuse = (fault: string): GannetError =>
    new GannetError('invalid_request', `${fault} Give an address such as https://example.com/page.`);
  if (text === '') throw refuse('The URL is missing.');
  if (text.length > MAX_URL_LENGTH) throw refuse(`The URL is longer than ${MAX_URL_LENGTH} characters.`);

  const scheme = BARE_HOST.test(text) ? (LOCAL_HOST.test(text) ? 'http://' : 'https://') : '';
  const shown = text.replace(/\/\/[^/]*@/, '//').slice(0, 200);
  if (!URL.canParse(scheme + text)) throw refuse(`"${shown}" is not a URL.`);
  const url = new URL(scheme + text);
  if (!isWebUrl(url)) throw refuse(`"${shown}" is not an http or https URL.`);
  return url;
}

export function isWebUrl(url: URL): boolean {
  return url.protocol === 'http:' || url.protocol === 'https:';
}

/** The URL as results and logs may show it. */
export function withoutCredentials(url: URL): URL {
  return Object.assign(new URL(url), { username: '', password: '' });
}

/** Where to connect. An IPv6 host has no brackets. */
export type Endpoint = { host: string; port: number };

export function endpointOf(url: URL): Endpoint {
  const isSecure = url.protocol === 'https:' || url.protocol === 'wss:';
  return { host: url.hostname.replace(/^\[|\]$/g, ''), port: Number(url.port) || (isSecure ? 443 : 80) };
}
