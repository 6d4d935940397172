import { cookieOf, type Fields, fault, fieldNamed, type GivenCookie } from './given.js';

const COOKIE_HEADER = /(?:^|-H ['"])cookie:\s*(.*?)(?:['"] \\|['"] -.*)?$/im;
const ATTRIBUTE = /^(?:domain|path|expires|max-age|secure|httponly|samesite|partitioned|priority)$/i;

/** Reads `a=1; b=2`, alone or among other request headers, and lines of Set-Cookie. */
export function readHeader(text: string): GivenCookie[] {
  const lines = (COOKIE_HEADER.exec(text)?.[1] ?? text).split('\n');
  return lines.flatMap((line, index) => {
    const bare = line.trim().replace(/^(['"])(.*)\1$/, '$2');
    if (bare.startsWith('#')) return [];
    const place = `line ${index + 1}`;
    const pairs = bare.split(';').filter((pair) => pair.trim() !== '');
    const isSetCookie = /^set-cookie:|;\s*(?:path=\/|httponly\s*(?:;|$)|samesite=)/i.test(bare);
    if (isSetCookie && pairs.slice(1).every((pair) => ATTRIBUTE.test(split(pair)[0])))
      return cookieOf(setCookieOf(pairs), place);
    if (pairs.length > 0 && !/^[^\s=;]+\s*=/.test(bare))
      throw fault(
        place,
        'these are no cookies that Gannet knows. Give "name=value; other=value", a cookies.txt file, a table from developer tools, or JSON.',
      );
    return pairs.map((pair) => {
      const [name, value] = pair.includes('=') ? split(pair) : ['', pair];
      return cookieOf({ name, value }, place);
    });
  });
}

function setCookieOf([first = '', ...attributes]: string[]): Fields {
  const [name, value] = split(first.replace(/^set-cookie:/i, ''));
  const fields: Fields = { name, value, hostOnly: false };
  for (const [key, setting = true] of attributes.map(split)) {
    const field = fieldNamed(key);
    if (field) fields[field] ??= setting;
    if (/^max-age$/i.test(key)) fields.expires = Math.max(1, Date.now() / 1000 + Number(setting));
  }
  return fields;
}

function split(pair: string): [name: string, value?: string] {
  const at = pair.indexOf('=');
  return at < 0 ? [pair.trim()] : [pair.slice(0, at).trim(), pair.slice(at + 1)];
}
