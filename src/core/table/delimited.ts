import { CsvError, parse } from 'csv-parse/sync';
import { countOf } from '../user-file.js';
import { checkSize } from './limits.js';
import { commonest, type Grid, isBlank, type Line } from './line.js';

/** Those that are least likely to occur inside a value come first, and win a tie. */
const SEPARATORS = ['\t', ';', ',', '|'];
/** No text holds this, so each line stays in one piece. */
const NO_SEPARATOR = '\0';
const LINES_SAMPLED = 100;
const CHARACTERS_SAMPLED = 1_000_000;
const DECLARATION = /^"?sep=(.)"?[\s,;]*$/i;
/** Below its last row, a spreadsheet may write a million of these. */
const EMPTY_ROW = /^[\s,;]*$/;
/** How an export keeps a spreadsheet from taking 0123 for a number. */
const TEXT_FORMULA = /^="([^"]*)"$/;

export function delimitedGrid(texts: string[], name: string, isPlainList: boolean): Grid {
  const declared = DECLARATION.exec(texts[0] ?? '')?.[1];
  const body = (declared ? texts.with(0, '') : texts).slice(
    0,
    texts.findLastIndex((text) => !EMPTY_ROW.test(text)) + 1,
  );
  const separator = declared ?? (isPlainList ? NO_SEPARATOR : separatorOf(body));
  checkSize(name, { cells: body.reduce((cells, text) => cells + countOf(separator, text) + 1, 0) });
  const lines = linesOf(body, separator).filter(
    (line) => !isBlank(line) && !(separator === '|' && isRule(line)),
  );
  for (const { cells } of lines) {
    checkSize(name, { columns: cells.length });
    for (const [index, cell] of cells.entries()) cells[index] = cell.replace(TEXT_FORMULA, '$1');
  }
  return { lines };
}

/** The line under the header of a Markdown table. */
function isRule({ cells }: Line): boolean {
  return cells.every((cell) => /^(?::?-{3,}:?)?$/.test(cell));
}

/** The separator that cuts most rows into equally many cells. */
function separatorOf(texts: string[]): string {
  const sample = texts.filter((text) => text.trim() !== '').slice(0, LINES_SAMPLED);
  const unquoted = sample
    .join('\n')
    .slice(0, CHARACTERS_SAMPLED)
    .replace(/"(?<=(?:^|[\t;,|] *)")[^"]*(?:""[^"]*)*"/gm, 'text')
    .split('\n');
  let best = { separator: NO_SEPARATOR, score: 0 };
  for (const separator of SEPARATORS) {
    const widths = unquoted.map((text) => text.split(separator).length);
    const width = commonest(widths.filter((one) => one > 1));
    const share = widths.filter((one) => one === width).length / widths.length;
    // Rows may stop short or follow a title, but most must be cut unless the first is.
    const isCredible = widths[0] !== 1 || widths.filter((one) => one > 1).length > widths.length / 2;
    const score = isCredible ? share + (widths[0] === width ? 0.5 : 0) : 0;
    if (width > 1 && score > best.score) best = { separator, score };
  }
  return best.separator;
}

function linesOf(texts: string[], separator: string): Line[] {
  const rows = rowsOf(texts.join('\n'), separator);
  if (!rows) return texts.map((text, index) => lineAlone(text, index + 1, separator));
  let next = 1;
  return rows.map((cells) => {
    const line = next;
    next += countOf('\n', cells.join('')) + 1;
    return { line, cells };
  });
}

/** With a quote out of place, only a line end can be trusted to end a row. */
function lineAlone(text: string, line: number, separator: string): Line {
  const rows = rowsOf(text, separator);
  if (rows) return { line, cells: rows[0] ?? [] };
  return {
    line,
    cells: [text],
    fault: 'a quote is not closed. Close it, and write a quote inside a value twice.',
  };
}

function rowsOf(text: string, delimiter: string): string[][] | undefined {
  const options = { delimiter, record_delimiter: '\n', relax_column_count: true, relax_quotes: true };
  // Trimming refuses a value that only begins with a quotation, which reads well without it.
  for (const trim of [true, false]) {
    try {
      return parse(text, { ...options, trim });
    } catch (error) {
      if (!(error instanceof CsvError)) throw error;
    }
  }
  return undefined;
}
