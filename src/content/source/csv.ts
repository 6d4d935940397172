import { library } from '../../core/index.js';
import { type Conversion, page, table, tag } from './markup.js';

const csv = library<typeof import('csv-parse/sync')>('csv-parse/sync');

const DELIMITERS = ['\t', ';', ',', '|'];
const SAMPLE_LENGTH = 8192;
const SAMPLE_LINES = 20;

export function convertCsv(source: string): Conversion {
  const [hint = '', hinted] = /^sep=(.)\r?\n/i.exec(source) ?? [];
  const text = source.slice(hint.length);
  const rows = rowsOf(text, hinted ?? delimiterOf(text.slice(0, SAMPLE_LENGTH)) ?? ',');
  const filled = rows.filter((cells) => cells.some((cell) => cell.trim() !== ''));
  const start = Math.max(
    filled.findIndex((cells) => cells.filter((cell) => cell.trim() !== '').length > 1),
    0,
  );
  const titles = filled.slice(0, start).map((cells) => tag('p', cells.join(' ')));
  return { html: page(titles.join('') + table(filled.slice(start))) };
}

function rowsOf(text: string, delimiter: string): string[][] {
  const options = { delimiter, record_delimiter: ['\r\n', '\n', '\r'], relax_column_count: true };
  try {
    return csv().parse(text, { ...options, relax_quotes: true });
  } catch (error) {
    if (!(error instanceof csv().CsvError)) throw error;
    // With quotes that are never closed, the text is still better than nothing.
    return csv().parse(text, { ...options, quote: false });
  }
}

/** The separator that splits most lines into the same number of fields, if the text is not prose. */
export function delimiterOf(sample: string): string | undefined {
  const lines = sample
    .replace(/"[^"]*"/g, '""')
    .split(/[\r\n]+/)
    .filter((line) => line.trim())
    .slice(0, SAMPLE_LINES);
  return DELIMITERS.find((delimiter) => {
    const counts = lines.map((line) => line.split(delimiter).length);
    const usual = counts[Math.floor(counts.length / 2)] ?? 0;
    const agreeing = lines.filter((_, index) => counts[index] === usual);
    const isProse = agreeing.every((line) => line.includes(`${delimiter} `) && /[.!?,;]$/.test(line.trim()));
    return usual > 1 && agreeing.length >= Math.max(2, lines.length * 0.6) && !isProse;
  });
}
