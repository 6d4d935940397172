import { isRecord } from '../../core/index.js';

/** Tested against a name's words, joined by underscores. */
const SECRET_NAME =
  /pass(word|wort|wd|phrase|code)|kennwort|secret|credential|api_?key|(^|_)(pass|pwd|pw|token|pin|otp|cv[vc])\d*$/;
const URL_CREDENTIALS = /(\bhttps?:\/\/)[^\s/@"]*@/g;
const URL_PARAMETER = /([?&#])([\w.%-]+)=[^\s&#"]+/g;
const HIDDEN = '[hidden]';
/** A shorter secret is hidden only where it stands alone, or every message would be full of holes. */
const SHORT_SECRET_LENGTH = 4;
const SHORTEST_TOKEN = 8;
const MAX_COOKIES_HIDDEN = 50;

export function isSecretName(name: string): boolean {
  return SECRET_NAME.test(name.replace(/(?<=[a-z])(?=[A-Z])|[\s.-]/g, '_').toLowerCase());
}

/** The values that must appear in nothing that a run reports. */
export class Secrets {
  readonly #values = new Set<string>();
  #pattern: RegExp | undefined;

  get values(): string[] {
    return [...this.#values];
  }

  add(value: unknown): void {
    if ((typeof value !== 'string' && typeof value !== 'number') || String(value).trim() === '') return;
    this.#values.add(String(value));
    const spellings = [...new Set(this.values.flatMap(spellingsOf))].sort((a, b) => b.length - a.length);
    this.#pattern = new RegExp(spellings.map(patternOf).join('|'), 'gi');
  }

  /** Adds every text and number in `values`, whatever its name. */
  addAll(values: unknown): void {
    if (typeof values !== 'object' || values === null) this.add(values);
    else for (const value of Object.values(values)) this.addAll(value);
  }

  /** Adds the values of a Cookie header that are long enough to be tokens, and not words such as "true". */
  addCookies(header: string): void {
    const values = header.split('; ').map((pair) => pair.slice(pair.indexOf('=') + 1));
    for (const value of values.filter(({ length }) => length >= SHORTEST_TOKEN).slice(0, MAX_COOKIES_HIDDEN))
      this.add(value);
  }

  /** Adds what the headers that sign a request in hold, without a scheme such as "Bearer". */
  addHeaders(headers: Record<string, string> = {}): void {
    for (const [name, value] of Object.entries(headers)) {
      if (/^cookie$/i.test(name)) this.addCookies(value);
      else if (/auth/i.test(name) || isSecretName(name)) this.add(value.replace(/^\w+ +/, ''));
    }
  }

  /** Adds the values whose names say that they are secret. */
  addNamed(values: unknown, isSecret = false): void {
    if (typeof values !== 'object' || values === null) {
      if (isSecret) this.add(values);
      return;
    }
    for (const [name, value] of Object.entries(values))
      this.addNamed(value, Array.isArray(values) ? isSecret : isSecretName(name));
  }

  /** A copy of plain data with every secret hidden. */
  hide<T>(value: T): T {
    if (typeof value === 'string') return this.#hideText(value) as T;
    if (Array.isArray(value)) return value.map((item) => this.hide(item)) as T;
    if (!isRecord(value)) return value;
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, this.hide(item)])) as T;
  }

  #hideText(text: string): string {
    const known = this.#pattern ? text.replace(this.#pattern, HIDDEN) : text;
    return known
      .replace(URL_CREDENTIALS, '$1')
      .replace(URL_PARAMETER, (whole, lead, name) =>
        isSecretName(name) ? `${lead}${name}=${HIDDEN}` : whole,
      );
  }
}

/** The secret as it stands in text, a URL, a form, JSON, HTML and Base64. */
function spellingsOf(secret: string): string[] {
  const form = new URLSearchParams({ _: secret }).toString().slice(2);
  const url = new URL('http://host');
  url.search = secret;
  const html = secret.replaceAll('&', '&amp;');
  return [
    secret,
    secret.trim().replace(/\s+/g, ' '),
    form,
    encodeURIComponent(Buffer.from(secret).toString()),
    url.search.slice(1),
    JSON.stringify(secret).slice(1, -1),
    html.replaceAll('"', '&quot;'),
    html.replaceAll('<', '&lt;').replaceAll('>', '&gt;'),
    html.replaceAll('<', '&lt;').replaceAll('>', '&gt;').replaceAll('"', '&quot;'),
    Buffer.from(secret).toString('base64'),
  ].filter((spelling) => spelling !== '');
}

function patternOf(spelling: string): string {
  const literal = spelling.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  return spelling.length < SHORT_SECRET_LENGTH ? `(?<![\\w[])${literal}(?![\\w\\]])` : literal;
}
