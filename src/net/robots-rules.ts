/** RFC 9309 asks that at least this much of the file is read. */
export const MAX_ROBOTS_BYTES = 512_000;

/** What one robots.txt says to one crawler. */
export type Robots = {
  allows(url: string): boolean;
  crawlDelayMs: number | undefined;
  /** As written in the file, so possibly relative. */
  sitemaps: string[];
  /** Why the file could not be read. Nothing is allowed then. */
  unreachable?: string;
};

/** `parts` is the path cut at its wildcards. */
type Rule = { allow: boolean; parts: string[]; anchored: boolean; length: number };
type Group = { agents: string[]; rules: Rule[]; hasRules: boolean };
type Directive = { name: string; value: string };

const LEADING_BOM = /^\xef(?:\xbb\xbf?)?/;
const DIRECTIVE = /^([a-z-]+)(?:[ \t]*:|[ \t])(.*)$/is;

/** Reads a robots.txt as RFC 9309 has it, for the crawler whose product token is `agent`. */
export function parseRobots(body: Uint8Array, agent: string): Robots {
  const directives = directivesOf(body);
  const groups = groupsOf(directives);
  const own = agent.toLowerCase();
  const token = groups.some((group) => group.agents.includes(own)) ? own : '*';
  const rules = groups
    .filter((group) => group.agents.includes(token))
    .flatMap((group) => group.rules)
    .sort((a, b) => b.length - a.length || Number(b.allow) - Number(a.allow));
  return {
    allows(url): boolean {
      const path = pathOf(url);
      return path === '/robots.txt' || (rules.find((rule) => matches(rule, path))?.allow ?? true);
    },
    crawlDelayMs: delayFor(token, directives),
    sitemaps: directives
      .filter(({ name, value }) => name === 'sitemap' && value !== '')
      .map(({ value }) => Buffer.from(value, 'latin1').toString()),
  };
}

/** Reads a byte as a character, since rules are compared octet by octet whatever their encoding. */
function directivesOf(body: Uint8Array): Directive[] {
  const text = Buffer.from(body.subarray(0, MAX_ROBOTS_BYTES)).toString('latin1');
  const lines = text.replace(LEADING_BOM, '').split(/\r\n?|\n/);
  // Half a rule would match more than its author meant.
  if (body.length > MAX_ROBOTS_BYTES) lines.pop();
  return lines.flatMap((line) => {
    const [, name, value = ''] = DIRECTIVE.exec(trim(line.split('#', 1)[0] ?? '')) ?? [];
    return name ? [{ name: name.toLowerCase(), value: trim(value) }] : [];
  });
}

/** Unlike `String.trim`, keeps 0xA0, which here is part of a UTF-8 character. */
function trim(text: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && text.charCodeAt(start) <= 0x20) start++;
  while (start < end && text.charCodeAt(end - 1) <= 0x20) end--;
  return text.slice(start, end);
}

function groupsOf(directives: Directive[]): Group[] {
  const groups: Group[] = [];
  for (const { name, value } of directives) {
    let group = groups.at(-1);
    if (name === 'user-agent') {
      if (!group || group.hasRules) {
        group = { agents: [], rules: [], hasRules: false };
        groups.push(group);
      }
      group.agents.push(tokenOf(value));
    } else if (group && (name === 'allow' || name === 'disallow')) {
      group.hasRules = true;
      if (value !== '') group.rules.push(ruleOf(value, name === 'allow'));
    }
  }
  return groups;
}

/** A delay does not end a group of rules, but it is meant only for the agents named right above it. */
function delayFor(token: string, directives: Directive[]): number | undefined {
  let addressed = false;
  let previous = '';
  for (const { name, value } of directives) {
    if (name === 'user-agent') addressed = (previous === name && addressed) || tokenOf(value) === token;
    const seconds = name === 'crawl-delay' ? Number.parseFloat(value.replace(',', '.')) : Number.NaN;
    if (addressed && Number.isFinite(seconds) && seconds >= 0) return Math.round(seconds * 1000);
    previous = name;
  }
  return undefined;
}

function tokenOf(userAgent: string): string {
  return /^(?:\*(?!\S)|[a-z_-]+)/i.exec(userAgent)?.[0].toLowerCase() ?? '';
}

function ruleOf(value: string, allow: boolean): Rule {
  const path = normalise(value);
  const anchored = path.endsWith('$');
  const parts = (anchored ? path.slice(0, -1) : path).split('*').map(unescapeSpecials);
  return { allow, anchored, parts, length: path.length };
}

function pathOf(url: string): string {
  const path = url.replace(/^[a-z]+:\/\/[^/?#]*|#.*/gi, '');
  return unescapeSpecials((path.startsWith('/') ? path : `/${path}`).replace(/%[\da-f]{2}/gi, upperCase));
}

/** A rule has no other way to mean a literal `*` or `$`, or to match the `'` that a URL's query escapes. */
function unescapeSpecials(text: string): string {
  return text.replace(/%2[A47]/g, decodeURIComponent);
}

/** Spells a rule as a URL would be spelled when requested. */
function normalise(path: string): string {
  return path
    .replace(/%[\da-f]{2}/gi, upperCase)
    .replace(/[ "<>\x80-\xff]/g, (character) => `%${upperCase(character.charCodeAt(0).toString(16))}`);
}

function upperCase(text: string): string {
  return text.toUpperCase();
}

/** Takes each part at its first place, which never needs to be undone, so no rule can be slow. */
function matches({ parts, anchored }: Rule, path: string): boolean {
  const first = parts[0] ?? '';
  if (!path.startsWith(first)) return false;
  let position = first.length;
  for (let index = 1; index < parts.length; index++) {
    const part = parts[index] ?? '';
    if (anchored && index === parts.length - 1)
      return path.endsWith(part) && path.length - part.length >= position;
    const found = path.indexOf(part, position);
    if (found < 0) return false;
    position = found + part.length;
  }
  return !anchored || position === path.length;
}
