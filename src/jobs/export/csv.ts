import { GannetError } from '../../core/index.js';
import { type CsvRow, rowsOf } from './csv-rows.js';
import type { Items } from './item.js';
import { Spool } from './spool.js';

/** As many as a spreadsheet opens. */
const MAX_COLUMNS = 16_384;
const GROUPS = ['page', 'data', 'content'] as const;

const FORMULA = /^(?:\s*[=+\-@＝＋－＠]|[\t\r])/;
const PLAIN_NUMBER = /^[-+]\d[\d.,]*(?:e[-+]?\d+)?%?$/i;

/** The header must name the columns of the last row too, so the rows wait on disk until all are known. */
export async function* csv(items: Items): AsyncIterable<string> {
  const columns = { page: new Set(['url']), data: new Set<string>(), content: new Set<string>() };
  let isAscii = true;
  const spool = await Spool.open<CsvRow>();
  try {
    for await (const item of items) {
      const rows = rowsOf(item);
      for (const group of GROUPS) {
        for (const [name, value] of rows.flatMap((row) => row[group])) {
          columns[group].add(name);
          isAscii &&= !/[^\0-\x7f]/.test(name + value);
        }
      }
      if (columns.data.size > MAX_COLUMNS)
        throw new GannetError(
          'too_large',
          `The data has over ${MAX_COLUMNS} columns. Export it as JSON Lines.`,
        );
      await spool.add(rows);
    }

    // The user chose the data's names, so it is the page's `title` or `url` that gives way.
    const header = GROUPS.flatMap((group) =>
      [...columns[group]].map((name) => (group !== 'data' && columns.data.has(name) ? `page.${name}` : name)),
    );
    // Excel reads UTF-8 only after a byte-order mark, which some programs trip over.
    yield (isAscii ? '' : '\uFEFF') + lineOf(header);
    const valuesOf = (row: CsvRow): string[] =>
      GROUPS.flatMap((group) => {
        const cells = new Map(row[group]);
        return Array.from(columns[group], (name) => cells.get(name) ?? '');
      });
    for await (const rows of spool.read()) yield rows.map((row) => lineOf(valuesOf(row))).join('');
  } finally {
    await spool.close();
  }
}

function lineOf(values: string[]): string {
  return `${values.map((value) => quoted(defused(value))).join(',')}\r\n`;
}

/** A spreadsheet would run scraped text that starts like a formula. */
function defused(value: string): string {
  return FORMULA.test(value) && !PLAIN_NUMBER.test(value) ? `'${value}` : value;
}

/** Semicolons and tabs too, since some spreadsheets cut at them. */
function quoted(value: string): string {
  return /[",;\t\r\n]|^ | $/.test(value) ? `"${value.replaceAll('"', '""')}"` : value;
}
