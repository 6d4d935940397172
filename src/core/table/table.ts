import { GannetError } from '../errors.js';
import { nameOf, readUserFile } from '../user-file.js';
import { garbleOf } from './garbled.js';
import { gridOf } from './grid.js';
import { checkSize, MAX_TITLE_LINES } from './limits.js';
import { commonest, type Line } from './line.js';

/** Every column is present in `values`, as text; an empty cell is an empty string. */
export type Row = { line: number; values: Record<string, string> };

export type Table = { columns: string[]; rows: Row[] };

export type TableOptions = {
  /** Names that the caller looks for. They mark the header, and a column that matches takes that spelling. */
  columns?: readonly string[];
  /** Where JSON is an object with several lists, the key of the one that holds the rows. */
  listKey?: string;
};

/** Reads a table with a header as people save it: CSV or TSV, JSON, JSON Lines or .xlsx. */
export async function readTable(path: string, options: TableOptions = {}): Promise<Table> {
  return tableOf(await readUserFile(path), path, options);
}

/** The same, for a file that has been read or sent. */
export async function tableOf(
  bytes: Buffer,
  path: string,
  { columns: wanted = [], listKey }: TableOptions = {},
): Promise<Table> {
  const grid = await gridOf(bytes, path, {
    isPlainList: ([first = '']) => findColumn(wanted, first) !== undefined,
    isWanted: (cells) => hitsOf(cells, wanted) >= Math.min(2, new Set(wanted).size),
    listKey,
  });
  const refuse = (line: number, fault: string): GannetError =>
    new GannetError('invalid_request', `${nameOf(path)}, line ${line}: ${fault}`);
  for (const { line, cells, fault = garbleOf(grid, cells.join(' ')) } of grid.lines) {
    if (fault) throw refuse(line, fault);
  }
  if (grid.lines.length === 0)
    throw new GannetError('invalid_request', `${nameOf(path)} is empty. It should hold a table.`);

  const start = grid.columns ? -1 : headerIndexOf(grid.lines, wanted);
  const header = grid.columns ?? grid.lines[start]?.cells ?? [];
  const isHeaderAgain = ({ cells }: Line): boolean =>
    !grid.columns && header.length > 1 && header.every((name, index) => name === cells[index]);
  const body = grid.lines.slice(start + 1).filter((line) => !isHeaderAgain(line));
  checkSize(nameOf(path), { columns: header.length, cells: header.length * body.length });
  const overlong = body.find((line) => extentOf(line) > header.length);
  if (overlong) {
    const fault = `it has ${extentOf(overlong)} values, but the header has ${header.length}. Put quotes around a value that holds the separator.`;
    throw refuse(overlong.line, fault);
  }

  const columns = namesOf(header, wanted)
    .map((name, index) => ({ name, index }))
    .filter(({ index }) => header[index]?.trim() || body.some(({ cells }) => cells[index]));
  return {
    columns: columns.map(({ name }) => name),
    rows: body.map(({ line, cells }) => ({
      line,
      values: Object.fromEntries(columns.map(({ name, index }) => [name, cells[index] ?? ''])),
    })),
  };
}

/** The one of `columns` that is `name`, in any letter case and with any spaces, dashes or underscores. */
export function findColumn(columns: readonly string[], name: string): string | undefined {
  const sought = bare(name);
  return columns.includes(name) ? name : columns.find((column) => bare(column) === sought);
}

function bare(name: string): string {
  return name
    .normalize()
    .toLowerCase()
    .replace(/[\s_-]/g, '');
}

/** Passes over title lines, which fill fewer cells than the rows below them. */
function headerIndexOf(lines: Line[], wanted: readonly string[]): number {
  const top = lines.slice(0, MAX_TITLE_LINES);
  const hits = top.map(({ cells }) => hitsOf(cells, wanted));
  if (hits.some(Boolean)) return hits.indexOf(Math.max(...hits));
  const extents = lines.slice(0, 5 * MAX_TITLE_LINES).map(extentOf);
  const width = commonest(extents.filter((extent) => extent > 1));
  const isTitle = ({ cells }: Line): boolean => cells.filter(Boolean).length <= width / 2;
  return Math.max(
    0,
    top.findIndex((line) => !isTitle(line)),
  );
}

function hitsOf(cells: string[], wanted: readonly string[]): number {
  return cells.filter((cell) => findColumn(wanted, cell)).length;
}

function extentOf({ cells }: Line): number {
  return cells.findLastIndex((cell) => cell.trim() !== '') + 1;
}

function namesOf(header: string[], wanted: readonly string[]): string[] {
  const written = header.map((cell, index) => cell.trim().normalize() || `column ${index + 1}`);
  const names = new Set<string>();
  const counts = new Map<string, number>();
  for (const given of written) {
    const spelled = findColumn(wanted, given);
    const name = spelled === undefined || written.includes(spelled) ? given : spelled;
    let [unique, count] = [name, counts.get(name) ?? 1];
    while (names.has(unique)) unique = `${name} ${++count}`;
    counts.set(name, count);
    names.add(unique);
  }
  return [...names];
}
