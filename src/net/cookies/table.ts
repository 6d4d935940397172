import type * as Csv from 'csv-parse/sync';
import { library } from '../../core/index.js';
import { cookieOf, type Field, fault, fieldNamed, type GivenCookie } from './given.js';

type Columns = (Field | undefined)[];

/** As Chrome, Edge and Firefox list them. The sixth is the size. */
const DEVTOOLS_COLUMNS: Columns = [
  'name',
  'value',
  'domain',
  'path',
  'expires',
  undefined,
  'httpOnly',
  'secure',
  'sameSite',
];

/** Spaces may stand for the tabs, as after a trip through an editor or a chat. */
const NETSCAPE_LINE =
  /^(#HttpOnly_)?([^\s#]\S*)\s+(TRUE|FALSE)\s+(\/\S*)\s+(TRUE|FALSE)(?:\t([^\t]*)\t| +(-?[\d.]+) +)([^\t ]*)(?:[\t ]+(.*))?$/i;

const csv = library<typeof Csv>('csv-parse/sync');

/** Reads a cookies.txt file. Undefined if `lines` are something else. */
export function readNetscape(lines: string[]): GivenCookie[] | undefined {
  const matches = lines.map((line) => NETSCAPE_LINE.exec(unquoted(line.trim())));
  const first = matches.findIndex(Boolean);
  if (first < 0) return undefined;
  return lines.flatMap((line, index) => {
    const place = `line ${index + 1}`;
    const match = matches[index];
    if (!match && (index < first || /^\s*(?:#(?!HttpOnly_)|$)/i.test(line))) return [];
    if (!match)
      throw fault(
        place,
        'a line of cookies.txt has seven fields, and this one does not. Export the file again.',
      );
    const [, httpOnly, domain, subdomains = '', path, secure, tabbed, spaced, name, value = ''] = match;
    const expires = tabbed ?? spaced;
    const hostOnly = /false/i.test(subdomains) && !domain?.startsWith('.');
    return cookieOf(
      { name, value, domain, path, secure, expires, hostOnly, httpOnly: Boolean(httpOnly) },
      place,
    );
  });
}

/** A spreadsheet may quote every field. */
function unquoted(line: string): string {
  return line.startsWith('"') ? line.replace(/(^|\t)"|"(?=\t|$)/g, '$1').replaceAll('""', '"') : line;
}

/** Reads rows copied from developer tools, or any table with titles. Undefined if `lines` are something else. */
export function readCookieTable(lines: string[]): GivenCookie[] | undefined {
  for (const delimiter of ['\t', ',', ';', '|']) {
    const columnsOf = (line: string): Columns => line.split(delimiter).map(fieldNamed);
    const titles = lines.findIndex(
      (line) => !line.includes('=') && columnsOf(line).includes('name') && columnsOf(line).includes('value'),
    );
    if (titles >= 0) return readRows(lines, titles + 1, columnsOf(lines[titles] ?? ''), delimiter);
  }
  const first = lines.findIndex((line) => /^[^=\t]+\t/.test(line) && /\t.*\S/.test(line));
  return first < 0 ? undefined : readRows(lines, first, DEVTOOLS_COLUMNS, '\t');
}

function readRows(lines: string[], first: number, columns: Columns, delimiter: string): GivenCookie[] {
  return lines.slice(first).flatMap((line, index) => {
    const place = `line ${first + index + 1}`;
    const cells = cellsOf(line, delimiter, place);
    const isTitle =
      fieldNamed(cells[columns.indexOf('value')] ?? '') === 'value' &&
      cells.some((cell) => /^name$/i.test(cell));
    if (isTitle || line.startsWith('#') || cells.every((cell) => cell.trim() === '')) return [];
    if (cells.length < 2) throw fault(place, 'the row has no value. Copy whole rows of the table.');
    const fields = columns.flatMap((field, column) => (field ? [[field, cells[column] ?? '']] : []));
    const cookie = cookieOf(Object.fromEntries(fields), place);
    if (cookie.name !== '' && (cookie.value !== '' || cookie.domain !== undefined)) return cookie;
    throw fault(place, 'the row is no cookie, as it lacks a name, or both a value and a domain. Remove it.');
  });
}

/** Developer tools quote nothing, so in their rows a quotation mark is part of the value. */
function cellsOf(line: string, delimiter: string, place: string): string[] {
  if (delimiter === '\t' && !line.startsWith('"')) return line.split(delimiter);
  try {
    return csv().parse(line, { delimiter, relax_quotes: true, trim: delimiter !== '\t' })[0] ?? [];
  } catch {
    throw fault(place, 'a quotation mark is not closed. Export the table again.');
  }
}
