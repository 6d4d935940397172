import { CsvError, parse } from 'csv-parse/sync';
import { commonest, type Grid, isBlank, type Line } from './line.js';

/** Those that are least likely to occur inside a value come first, and win a tie. */
const SEPARATORS = ['\t', ';', ',', '|'];
/** No text holds this, so each line stays in one piece. */
const NO_SEPARATOR = '\0';
const LINES_SAMPLED = 100;
const DECLARATION = /^"?sep=(.)"?[\s,;]*$/i;

export function delimitedGrid(texts: string[], isPlainList: boolean): Grid {
  const declared = DECLARATION.exec(texts[0] ?? '')?.[1];
  const body = declared ? texts.with(0, '') : texts;
  const lines = linesOf(body, declared ?? (isPlainList ? NO_SEPARATOR : separatorOf(body)));
  return { lines: lines.filter((line) => !isBlank(line)) };
}

/** The separator that cuts most rows into equally many cells. */
function separatorOf(texts: string[]): string {
  const sample = texts.filter((text) => text.trim() !== '').slice(0, LINES_SAMPLED);
  const unquoted = sample
    .join('\n')
    .replace(/(?<=^|[\t;,|] *)"[^"]*(?:""[^"]*)*"/gm, 'text')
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
    next += cells.join('').split('\n').length;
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
