import { createHash } from 'node:crypto';
import { GannetError } from '../../core/index.js';

export const PROTOCOLS = ['http', 'https', 'socks4', 'socks5'] as const;

export type Protocol = (typeof PROTOCOLS)[number];

/** Where a proxy is, and how to sign in to it. An IPv6 host has no brackets. */
export type ProxyAddress = {
  protocol: Protocol;
  host: string;
  port: number;
  username?: string;
  password?: string;
};

const DEFAULT_PORTS: Record<Protocol, number> = { http: 80, https: 443, socks4: 1080, socks5: 1080 };
const ALIASES: Record<string, Protocol> = { socks: 'socks5', socks5h: 'socks5', socks4a: 'socks4' };

const HOST = String.raw`(?<host>\[[\da-f:.]+\]|[\p{L}\p{N}_.-]+)`;
const PLACE = String.raw`${HOST}:(?<port>\d+)`;
const LOGIN = '(?<username>[^:]*)(?::(?<password>.*))?';

/** Vendors hand out all of these. The first that fits counts. */
const LAYOUTS = [
  `(?:${LOGIN}@)?${PLACE}/?`,
  `${PLACE}[:@]${LOGIN}`,
  `(?<username>[^:]+):(?<password>.*):${PLACE}`,
].map((layout) => new RegExp(`^${layout}$`, 'iu'));
const WITHOUT_PORT = new RegExp(`^(?:${LOGIN}@)?${HOST}/?$`, 'iu');

/** Reads a proxy's URL, or a line such as `host:port:user:password`. Its errors never quote the text. */
export function parseProxy(given: string, assumed: Protocol = 'http'): ProxyAddress {
  const [, scheme, rest = ''] = /^(?:([a-z\d]+):\/\/)?(.*)$/is.exec(given.trim()) ?? [];
  const protocol = scheme ? protocolOf(scheme) : assumed;
  const parts = [...LAYOUTS, ...(scheme ? [WITHOUT_PORT] : [])]
    .map((layout) => layout.exec(rest)?.groups)
    .find(Boolean);
  if (!parts?.host)
    throw refusal('write a proxy as http://user:password@host:port, or host:port:user:password.');
  const decode = scheme ? decodeEscapes : (text?: string): string | undefined => text;
  return checkProxy({
    protocol,
    host: parts.host,
    port: Number(parts.port ?? DEFAULT_PORTS[protocol]),
    username: decode(parts.username),
    password: decode(parts.password),
  });
}

export function checkProxy({ protocol, host, port, username, password }: ProxyAddress): ProxyAddress {
  if (!Number.isInteger(port) || port < 1 || port > 65_535)
    throw refusal("a proxy's port is a number from 1 to 65535.");
  const url = `http://${bracketed(host)}`;
  if (/[/@?#\\\s]/.test(host) || !URL.canParse(url))
    throw refusal("a proxy's host is a name or an IP address.");
  if (protocol === 'socks4' && password)
    throw refusal('SOCKS4 has no passwords. Use socks5, or leave it out.');
  if (protocol === 'socks5' && [username, password].some((text) => Buffer.byteLength(text ?? '') > 255))
    throw refusal('SOCKS5 takes a user name and a password of up to 255 bytes each.');
  return {
    protocol,
    host: new URL(url).hostname.replace(/^\[|\]$/g, ''),
    port,
    ...((username || password) && { username: username ?? '', password: password ?? '' }),
  };
}

export function protocolOf(name: string): Protocol {
  const lower = name.trim().toLowerCase();
  const protocol = PROTOCOLS.find((known) => known === (ALIASES[lower] ?? lower));
  if (!protocol) throw refusal(`a proxy's protocol is one of ${PROTOCOLS.join(', ')}.`);
  return protocol;
}

/** The proxy as messages and lists show it: without credentials. */
export function nameOf({ protocol, host, port }: ProxyAddress): string {
  return `${protocol}://${bracketed(host)}:${port}`;
}

/** Credentials count, since a vendor's gateway picks the exit by them. */
export function fingerprintOf({ protocol, host, port, username, password }: ProxyAddress): string {
  return createHash('sha256')
    .update(JSON.stringify([protocol, host, port, username, password]))
    .digest('hex');
}

export function bracketed(host: string): string {
  return host.includes(':') && !host.startsWith('[') ? `[${host}]` : host;
}

/** A password with a bare `%` was not escaped, and stands as it is. */
function decodeEscapes(text: string | undefined): string | undefined {
  try {
    return text && decodeURIComponent(text);
  } catch {
    return text;
  }
}

function refusal(message: string): GannetError {
  return new GannetError('invalid_request', message);
}
