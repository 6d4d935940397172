import { extname } from 'node:path';
import { GannetError } from '../errors.js';
import { decodeText, readUserFile } from '../user-file.js';
import type { Grid } from './line.js';

export type GridOptions = {
  /** Drop the lines of a text file that match. */
  comment?: RegExp;
  /** Says from a text file's first line that each line is one value, whatever separators it holds. */
  isPlainList?: (firstLine: string) => boolean;
};

const LOOKS_LIKE_JSON = /^\s*(?:\{\s*["}]|\[\s*["{[\]])/;

/** Reads the cells of a CSV, text, JSON, JSON Lines or .xlsx file, going by its content before its name. */
export async function readGrid(path: string, options: GridOptions = {}): Promise<Grid> {
  const bytes = await readUserFile(path);
  const name = nameOf(path);
  const magic = bytes.toString('hex', 0, 4);
  if (magic === '504b0304') return (await import('./workbook.js')).workbookGrid(bytes, name);

  const text = decodeText(bytes).replace(/\r\n?/g, '\n');
  if (magic === 'd0cf11e0' || text.startsWith('%PDF') || text.includes('\0')) {
    throw new GannetError(
      'invalid_request',
      `${name} is not a table that Gannet reads. Save it as .xlsx or CSV.`,
    );
  }
  const extension = extname(path).toLowerCase();
  if (['.json', '.jsonl', '.ndjson'].includes(extension) || LOOKS_LIKE_JSON.test(text))
    return (await import('./json.js')).jsonGrid(text, name, ['.jsonl', '.ndjson'].includes(extension));

  const { comment, isPlainList } = options;
  const lines = text.split('\n').map((line) => (comment?.test(line) ? '' : line));
  const isPlain = isPlainList?.(lines.find((line) => line.trim() !== '') ?? '');
  return (await import('./delimited.js')).delimitedGrid(lines, isPlain ?? false);
}

export function nameOf(path: string): string {
  return path === '-' ? 'The standard input' : path;
}
