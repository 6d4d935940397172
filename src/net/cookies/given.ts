import { GannetError } from '../../core/index.js';
import { MAX_COOKIE_LENGTH } from './limits.js';
import type { Cookie } from './state.js';

/** A cookie as a user gave it. Without a `domain`, it is for the site that they named. */
export type GivenCookie = Omit<Cookie, 'domain'> & { domain?: string };

const FIELDS = {
  name: ['name', 'key', 'nameraw', 'cookiename'],
  value: ['value', 'contentraw', 'content', 'cookievalue'],
  domain: ['domain', 'host', 'hostraw', 'hostkey', 'url'],
  path: ['path', 'pathraw'],
  expires: ['expires', 'expirationdate', 'expiry', 'expiration', 'expiresmaxage', 'expiresraw'],
  hostOnly: ['hostonly', 'thisdomainonlyraw'],
  httpOnly: ['httponly', 'ishttponly', 'httponlyraw'],
  secure: ['secure', 'issecure', 'sendforraw'],
  sameSite: ['samesite', 'samesiteraw'],
};

export type Field = keyof typeof FIELDS;
export type Fields = Partial<Record<Field, unknown>>;

const SAME_SITE = new Map<string, Cookie['sameSite']>([
  ['strict', 'Strict'],
  ['none', 'None'],
  ['no_restriction', 'None'],
]);

/** Seconds do not reach this before the year 5000, so such a time is in milliseconds. */
const MILLISECONDS_FROM = 1e11;
const LATEST_EXPIRY = Date.UTC(9999, 0) / 1000;

/** What a key or a column's title stands for, in any of the spellings that tools use. */
export function fieldNamed(title: string): Field | undefined {
  const word = title.toLowerCase().replace(/[^a-z]/g, '');
  return (Object.keys(FIELDS) as Field[]).find((field) => FIELDS[field].includes(word));
}

/** No fault quotes a value, since that is the secret. */
export function fault(place: string, message: string): GannetError {
  return new GannetError('invalid_request', `${place}: ${message}`);
}

export function cookieOf(fields: Fields, place: string): GivenCookie {
  if (fields.name === undefined || fields.value === undefined || Object(fields.value) === fields.value)
    throw fault(place, 'a cookie needs a "name" and a "value", both as text.');
  const [name, value] = [textOf(fields.name), textOf(fields.value)];
  if (/[\p{Cc};=]/u.test(name)) throw fault(place, 'a name cannot hold ";", "=" or a line break.');
  if (/[\p{Cc};]/u.test(value)) throw fault(place, 'a value cannot hold ";" or a line break. Copy it again.');
  if (name.length + value.length > MAX_COOKIE_LENGTH)
    throw fault(place, `the cookie is over ${MAX_COOKIE_LENGTH} characters, which no browser takes.`);

  const path = textOf(fields.path);
  const secure = isYes(fields.secure) || /^__(?:Secure|Host)-/.test(name);
  const sameSite = SAME_SITE.get(textOf(fields.sameSite).toLowerCase()) ?? 'Lax';
  return {
    name,
    value,
    domain: domainOf(fields, place),
    path: path.startsWith('/') ? path : '/',
    expires: expiryOf(textOf(fields.expires), place),
    httpOnly: isYes(fields.httpOnly),
    secure,
    // A browser refuses the one without the other.
    sameSite: sameSite === 'None' && !secure ? 'Lax' : sameSite,
  };
}

function textOf(value: unknown): string {
  return String(value ?? '').trim();
}

/** A tick turns into a question mark in a file that is not saved as Unicode. */
function isYes(value: unknown): boolean {
  return /^(?:true|yes|1|[✓✔?])$/i.test(textOf(value));
}

function domainOf({ domain, hostOnly }: Fields, place: string): string | undefined {
  const written = textOf(domain).replace(/^https?:\/\//i, '');
  if (written === '') return undefined;
  const host = URL.parse(`http://${written.replace(/^\*?\./, '')}`)?.hostname;
  if (!host) throw fault(place, 'the domain is no host name. Give one such as .example.com.');
  const isWide = hostOnly === undefined || hostOnly === '' ? /^\*?\./.test(written) : !isYes(hostOnly);
  const canHaveSubdomains = host.includes('.') && !/^[\d.]+$/.test(host);
  return isWide && canHaveSubdomains ? `.${host}` : host;
}

function expiryOf(text: string, place: string): number {
  // Developer tools write "Session" in the user's language.
  if (!/[1-9]/.test(text) || text === '-1') return -1;
  // A spreadsheet's count of days, which as seconds would have run out in 1970.
  if (/^[4-9]\d{4}(?:[.,]\d+)?$/.test(text)) return -1;
  if (/^\d+(?:\.\d+)?(?:e\+?\d+)?$/i.test(text)) {
    const time = Number(text);
    return Math.min(Math.floor(time < MILLISECONDS_FROM ? time : time / 1000), LATEST_EXPIRY);
  }
  const time = /^\d{4}-|[a-z]{3}/i.test(text) ? Date.parse(text) : Number.NaN;
  if (!Number.isNaN(time)) return Math.max(1, Math.floor(time / 1000));
  // A local date may have its day or its month first, so it is left to the site to judge the cookie's age.
  if (/^\d{1,4}[./-] ?\d{1,2}[./-] ?\d/.test(text)) return -1;
  throw fault(place, 'the expiry is no time. Give seconds since 1970, an ISO date or "Session".');
}
