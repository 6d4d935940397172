import { GannetError, isRecord, parseJsonOrLines } from '../../core/index.js';
import { cookieOf, type Fields, fault, fieldNamed, type GivenCookie } from './given.js';
import { readHeader } from './header.js';
import { MAX_COOKIES, MAX_STORAGE_LENGTH } from './limits.js';
import type { OriginStorage } from './state.js';
import { readCookieTable, readNetscape } from './table.js';

export type GivenState = { cookies: GivenCookie[]; origins: OriginStorage[] };

/** Reads cookies in any form that people have them. Throws `invalid_request`, naming the line or the entry. */
export function readCookies(input: unknown): GivenState {
  const state = typeof input === 'string' ? readText(input) : readJson(input);
  if (state.cookies.length > MAX_COOKIES)
    throw new GannetError(
      'invalid_request',
      `there are over ${MAX_COOKIES} cookies. Export only the site's own.`,
    );
  if (JSON.stringify(state.origins).length > MAX_STORAGE_LENGTH)
    throw fault('origins', `the storage is over ${MAX_STORAGE_LENGTH / 1e6} MB. Export only the site's own.`);
  return state;
}

function readText(given: string): GivenState {
  const text = given
    .replace(/^\uFEFF/, '')
    .replace(/\r\n?/g, '\n')
    .replace(/^```\w*$/gm, '');
  if (/^\s*(?:[[{]|\/[/*])/.test(text)) return readJson(parseJsonOrLines(text, 'the JSON'));
  const lines = text.split('\n');
  const cookies = readNetscape(lines) ?? readCookieTable(lines) ?? readHeader(text);
  if (cookies.length > 0) return { cookies, origins: [] };
  throw new GannetError('invalid_request', 'there is no cookie in it. Export them while you are signed in.');
}

function readJson(json: unknown): GivenState {
  if (Array.isArray(json)) return { cookies: json.flatMap(readEntry), origins: [] };
  if (!isRecord(json))
    throw new GannetError('invalid_request', 'give text, a list of cookies or a storage state.');
  const listed = Object.entries(json).find(([key, value]) => /^cookies$/i.test(key) && Array.isArray(value));
  if (listed || Array.isArray(json.origins))
    return { cookies: readJson(listed?.[1] ?? []).cookies, origins: originsOf(json.origins ?? []) };
  const { name, value } = fieldsOf(json);
  if (name !== undefined && value !== undefined) return readJson([json]);
  const pairs = Object.entries(json).map(([key, item]) => ({ name: key, value: item }));
  return readJson(pairs);
}

function readEntry(entry: unknown, index: number): GivenCookie[] {
  if (typeof entry === 'string') return readHeader(entry);
  return [cookieOf(isRecord(entry) ? fieldsOf(entry) : {}, `cookie ${index + 1}`)];
}

function fieldsOf(entry: Record<string, unknown>): Fields {
  const fields: Fields = {};
  for (const [key, value] of Object.entries(entry)) {
    const field = fieldNamed(key);
    if (field && (key !== 'url' || fields.domain === undefined)) fields[field] = value;
  }
  return fields;
}

function originsOf(origins: unknown): OriginStorage[] {
  const isItem = (item: unknown): boolean =>
    isRecord(item) && typeof item.name === 'string' && typeof item.value === 'string';
  return [origins].flat().map((entry, index) => {
    const { origin, localStorage = [] } = Object(entry);
    const url = /^https?:/i.test(origin) ? URL.parse(origin) : null;
    if (url && Array.isArray(localStorage) && localStorage.every(isItem))
      return { origin: url.origin, localStorage: localStorage.map(({ name, value }) => ({ name, value })) };
    throw fault(
      `origin ${index + 1}`,
      'give an "origin", and its "localStorage" as a list of names and values.',
    );
  });
}
