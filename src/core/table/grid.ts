import { GannetError } from '../errors.js';
import { decodeText, isEncodingGuessed, readUserFile } from '../user-file.js';
import type { Grid } from './line.js';

export type GridOptions = {
  /** Drop the lines of a text file that match. */
  comment?: RegExp;
  /** Says from a text file's first lines that each line is one value, whatever separators it holds. */
  isPlainList?: (firstLines: string[]) => boolean;
};

const FIRST_LINES = 20;
/** What text that was copied from a chat or a README comes wrapped in. */
const CODE_FENCE = /^```\w*(\n.*\n)```\s*$/s;
const LOOKS_LIKE_JSON = /^\s*(?:\{\s*["}]|\[\s*["{[\]])/;

/** Reads the cells of a CSV, text, JSON, JSON Lines or .xlsx file, going by its content before its name. */
export async function readGrid(path: string, options: GridOptions = {}): Promise<Grid> {
  return gridOf(await readUserFile(path), path, options);
}

/** The same, for a file that has been read or fetched. */
export async function gridOf(bytes: Buffer, path: string, options: GridOptions = {}): Promise<Grid> {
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
  const grid = await textGrid(text.replace(CODE_FENCE, '$1'), path, options);
  return { ...grid, isEncodingGuessed: isEncodingGuessed(bytes) };
}

async function textGrid(text: string, path: string, { comment, isPlainList }: GridOptions): Promise<Grid> {
  const isNamedAsLines = /\.(?:jsonl|ndjson)$/i.test(path);
  if (isNamedAsLines || /\.json$/i.test(path) || LOOKS_LIKE_JSON.test(text))
    return (await import('./json.js')).jsonGrid(text, nameOf(path), isNamedAsLines);

  const lines = text.split('\n').map((line) => (comment?.test(line) ? '' : line));
  const isPlain = isPlainList?.(lines.filter((line) => line.trim() !== '').slice(0, FIRST_LINES));
  return (await import('./delimited.js')).delimitedGrid(lines, isPlain ?? false);
}

export function nameOf(path: string): string {
  return path === '-' ? 'The standard input' : path;
}
