import { type ErrorInfo, GannetError, type Grid, garbleOf, type Line, readGrid } from '../core/index.js';
import { parseUrl } from '../net/index.js';

const MAX_TITLE_LINES = 20;
const LINES_SAMPLED = 200;
const MAX_TEXT_SHOWN = 200;

const COMMENT = /^\s*(?:#(?![,;\t|])|\/\/\s)/;
const SEPARATOR = /[,;\t|]/;
const HEADING =
  /^(?!not|bad|invalid|broken)(?:\p{L}+[ _-]?)??(?:ur[li]|link|href|(?:web)?(?:site|page|seite)|domain|host|add?resse?|loc)s?(?:[ _-]?(?:list|name|to \w+))?:?$/iu;
const HOST_NAME = /^(?:[\w-]+\.)+(?:[a-z]{2,}|xn--[\w-]+)\.?$|^localhost$/;
/** Marks that come along when an address is copied from a document. Joiners are left, as words need them. */
const INVISIBLE = /[\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]/g;
/** A query may hold another address. */
const SECOND_URL = /\shttps?:\/\/|^[^?#]*[,;|]https?:\/\//i;
const IP_ADDRESS = /^(?:\[|\d+(?:\.\d+){3})/;

/** `text` is what stood there, without any password. */
export type ListedUrl = { url: string } | { text: string; error: ErrorInfo };

/** Reads a list of URLs as people keep it. A line that holds no URL is an entry with an error. */
export async function readUrlList(path: string): Promise<(ListedUrl & { line: number })[]> {
  const grid = await readGrid(path, {
    comment: COMMENT,
    isPlainList: (lines) => isPlainList(lines, path),
    isWanted: (cells) => cells.some((cell) => weightOf(cell) > 0),
    listKey: 'urls',
  });
  const headerIndex = grid.columns ? -1 : headerIndexOf(grid);
  const body = grid.columns || headerIndex >= 0 ? grid.lines.slice(headerIndex + 1) : oneToALine(grid.lines);
  const header = grid.columns ?? grid.lines[headerIndex]?.cells ?? [];
  const column = urlColumnOf(header, body);

  const entries = body
    .filter(({ cells }) => grid.columns || headerIndex < 0 || cells[column] !== header[column])
    .map(({ line, cells, fault }) => {
      const text = cells[cells.length === 1 && weightOf(cells[0]) > 0 ? 0 : column] ?? '';
      const unreadable = fault ?? garbleOf(grid, text);
      const entry = unreadable ? failed(text, unreadable) : parseListedUrl(text);
      if ('url' in entry) return { line, ...entry };
      return { line, ...failed(text || cells.join(' ').trim(), `Line ${line}: ${entry.error.message}`) };
    });
  if (entries.length > 0) return entries;
  const name = path === '-' ? 'The standard input' : path;
  throw new GannetError(
    'invalid_request',
    `${name} holds no URLs. Give one a line, or a table with a "url" column.`,
  );
}

/** Reads one entry, which may be a bare host name and may carry a bullet, quotes or a comment. */
function parseListedUrl(text: string): ListedUrl {
  const bare = text
    .replace(INVISIBLE, '')
    .trim()
    .replace(/^(?:[-*•]|\d+[.)])\s+/, '')
    .replace(/\s#\s.*/s, '')
    .trim()
    .replace(/^[<"'“](.*)[>"'”],?$/, '$1')
    .replace(/^\[[^\]]*\]\((.*)\)$/, '$1')
    .replace(/^\/\//, 'https://');
  if (/^https?:/i.test(bare) && SECOND_URL.test(bare))
    return failed(text, 'this is several URLs. Give each a line of its own.');
  try {
    const url = parseUrl(bare);
    const hasScheme = /^https?:/i.test(bare);
    const isHost = hasScheme
      ? !/[,;"]/.test(url.hostname)
      : HOST_NAME.test(url.hostname) || IP_ADDRESS.test(bare);
    if (isHost) return { url: url.href };
    return failed(text, `"${shown(bare)}" is not a URL. Give an address such as https://example.com/page.`);
  } catch (error) {
    if (error instanceof GannetError) return failed(text, error.message);
    throw error;
  }
}

/** A URL may hold commas and semicolons, so they separate cells only where the file is plainly a table. */
function isPlainList(lines: string[], path: string): boolean {
  const firstUrl = lines.findIndex((line) => !/\t|",|[,;] /.test(line) && weightOf(line) > 0);
  const above = lines.slice(0, Math.max(0, firstUrl));
  if (firstUrl < 0 || above.some((line) => SEPARATOR.test(line) && line.split(SEPARATOR).some(isHeading)))
    return false;
  const isMostlyCut = lines.filter((line) => SEPARATOR.test(line)).length > lines.length / 2;
  return !isMostlyCut || above.some(isHeading) || (firstUrl === 0 && !/\.csv$/i.test(path));
}

/** Where no header says that they differ, URLs that stand side by side all belong to the list. */
function oneToALine(lines: Line[]): Line[] {
  const holdsOnlyUrls = ({ cells }: Line): boolean =>
    cells.every((cell) => /^\s*(?:https?:\/\/|$)/i.test(cell));
  if (!lines.every(holdsOnlyUrls)) return lines;
  return lines.flatMap((line) => line.cells.filter(Boolean).map((cell) => ({ ...line, cells: [cell] })));
}

function failed(text: string, message: string): ListedUrl {
  return { text: shown(text), error: new GannetError('invalid_request', message).toJSON() };
}

function shown(text: string): string {
  return text
    .slice(0, 10 * MAX_TEXT_SHOWN)
    .replace(/\/\/[^/]*@/, '//')
    .slice(0, MAX_TEXT_SHOWN);
}

/** A full URL is better evidence than a bare host name, which a file name or a user name resembles. */
function weightOf(cell = ''): number {
  if (!('url' in parseListedUrl(cell))) return 0;
  return cell.includes('://') ? 2 : 1;
}

/** Among the lines before the first URL. In a single column, an unknown word is a bad line and no header. */
function headerIndexOf({ lines }: Grid): number {
  const top = lines.slice(0, MAX_TITLE_LINES);
  const firstUrl = top.findIndex(({ cells }) => cells.some((cell) => weightOf(cell) > 0));
  const before = top.slice(0, firstUrl < 0 ? 1 : firstUrl);
  const widthOf = (line: Line | undefined): number => line?.cells.filter(Boolean).length ?? 0;
  const named = before.findLastIndex(({ cells }) => cells.some(isHeading));
  if (named >= 0 || widthOf(top[firstUrl]) < 2) return named;
  return before.findIndex((line) => widthOf(line) > 1);
}

function isHeading(cell: string): boolean {
  return cell.length < 50 && HEADING.test(cell.trim());
}

function urlColumnOf(header: string[], body: Line[]): number {
  const scores: number[] = [];
  for (const { cells } of body.slice(0, LINES_SAMPLED)) {
    for (const [index, cell] of cells.entries()) scores[index] = (scores[index] ?? 0) + weightOf(cell);
  }
  const rankOf = (index: number): number => {
    const name = header[index]?.trim() ?? '';
    if (/^urls?$/i.test(name)) return 3;
    if (!scores[index]) return -1;
    if (/image|img|photo|logo|thumb|icon|avatar/i.test(name)) return 0;
    return isHeading(name) ? 2 : 1;
  };
  return (
    [...scores.keys()].sort((a, b) => rankOf(b) - rankOf(a) || (scores[b] ?? 0) - (scores[a] ?? 0))[0] ?? 0
  );
}
