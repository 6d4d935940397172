import { GannetError } from '../errors.js';
import { checkPlainText, isZip } from '../file-kind.js';
import {
  countOf,
  isEncodingGuessed,
  lineAt,
  nameOf,
  readUserFile,
  textOfFile,
  tidyText,
} from '../user-file.js';
import { checkSize } from './limits.js';
import type { Grid } from './line.js';

export type GridOptions = {
  /** Drop the lines of a text file that match. */
  comment?: RegExp;
  /** Says from a text file's first lines that each line is one value, whatever separators it holds. */
  isPlainList?: (firstLines: string[]) => boolean;
  /** Tells the sheet that holds the table from a cover sheet or notes, by a row near its top. */
  isWanted?: (cells: string[]) => boolean;
  /** Where JSON is an object with several lists, the key of the one that holds the rows. */
  listKey?: string;
};

const FIRST_LINES = 20;
const REMEDY = 'Save it as .xlsx or CSV.';
const LOOKS_LIKE_JSON = /^\s*(?:\{\s*["}]|\[\s*["{[\]])/;
const JSON_COMMENT = /(?<=^|[\s[{])\/\/.*|\/\*[\s\S]*?\*\//g;

/** Reads the cells of a CSV, text, JSON, JSON Lines or .xlsx file, going by its content before its name. */
export async function readGrid(path: string, options: GridOptions = {}): Promise<Grid> {
  return gridOf(await readUserFile(path), path, options);
}

/** The same, for a file that has been read or fetched. */
export async function gridOf(bytes: Buffer, path: string, options: GridOptions = {}): Promise<Grid> {
  const name = nameOf(path);
  if (isZip(bytes)) return (await import('./xlsx/workbook.js')).workbookGrid(bytes, name, options.isWanted);

  checkPlainText(bytes, name, REMEDY);
  const text = tidyText(bytes);
  if (text.includes('\0')) {
    const line = lineAt(text, text.indexOf('\0'));
    throw new GannetError(
      'invalid_request',
      `${name}, line ${line}: a NUL byte, which no text holds. ${REMEDY}`,
    );
  }
  return { ...(await textGrid(text, path, options)), isEncodingGuessed: isEncodingGuessed(bytes) };
}

/** For a reader that takes tables among other text. A workbook comes as lines with tabs between the cells. */
export async function readTextOrSheet(path: string): Promise<string> {
  const bytes = await readUserFile(path);
  if (!isZip(bytes)) return textOfFile(bytes, path);
  return (await gridOf(bytes, path)).lines.map(({ cells }) => cells.join('\t')).join('\n');
}

async function textGrid(
  text: string,
  path: string,
  { comment, isPlainList, listKey }: GridOptions,
): Promise<Grid> {
  const name = nameOf(path);
  const isNamedAsLines = /\.(?:jsonl|ndjson)$/i.test(path);
  if (isNamedAsLines || /\.json$/i.test(path) || looksLikeJson(text))
    return (await import('./json.js')).jsonGrid(text, { name, isNamedAsLines, listKey });

  checkSize(name, { lines: countOf('\n', text) });
  const lines = text.split('\n').map((line) => (comment?.test(line) ? '' : line));
  const isPlain = isPlainList?.(lines.filter((line) => line.trim() !== '').slice(0, FIRST_LINES));
  return (await import('./delimited.js')).delimitedGrid(lines, name, isPlain ?? false);
}

function looksLikeJson(text: string): boolean {
  return LOOKS_LIKE_JSON.test(text.trimStart().slice(0, 2000).replace(JSON_COMMENT, ''));
}
