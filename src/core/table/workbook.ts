import readWorkbook from 'read-excel-file/node';
import { GannetError, messageOf } from '../errors.js';
import { type Grid, isBlank } from './line.js';

const MAX_UNPACKED_BYTES = 200_000_000;
const DIRECTORY_ENTRY = Buffer.from('PK\x01\x02');
const DIRECTORY_END = Buffer.from('PK\x05\x06');

/** The first sheet of an .xlsx file that has anything on it. */
export async function workbookGrid(bytes: Buffer, name: string): Promise<Grid> {
  if (unpackedSizeOf(bytes) > MAX_UNPACKED_BYTES)
    throw new GannetError('too_large', `${name} unpacks to over ${MAX_UNPACKED_BYTES / 1e6} MB. Split it.`);
  const sheets = await readWorkbook(bytes, { parseNumber: spellNumber }).catch((error) => {
    const message = `${name} cannot be read as an .xlsx file (${messageOf(error)}). Save it again as .xlsx or CSV.`;
    throw new GannetError('invalid_request', message, { cause: error });
  });
  const grids = sheets.map(({ data }) =>
    data.map((row, index) => ({ line: index + 1, cells: row.map(cellOf) })).filter((line) => !isBlank(line)),
  );
  return { lines: grids.find((lines) => lines.length > 0) ?? [] };
}

/** As a spreadsheet shows it: 19.99 is stored as 19.989999999999998. */
function spellNumber(stored: string): string {
  return /^-?\d+$/.test(stored) ? stored : String(Number(Number(stored).toPrecision(15)));
}

function cellOf(value: unknown): string {
  if (!(value instanceof Date)) return String(value ?? '');
  const rounded = new Date(Math.round(value.getTime() / 1000) * 1000);
  return rounded.toISOString().replace(/^1899-12-3\dT|(?:T00:00:00)?\.000Z$/g, '');
}

/** What the ZIP's directory declares. */
function unpackedSizeOf(zip: Buffer): number {
  const end = zip.lastIndexOf(DIRECTORY_END);
  if (end < 0 || end + 20 > zip.length) return 0;
  let total = 0;
  let at = zip.indexOf(DIRECTORY_ENTRY, zip.readUInt32LE(end + 16));
  for (; at >= 0 && at + 46 <= end; at = zip.indexOf(DIRECTORY_ENTRY, at + 46))
    total += zip.readUInt32LE(at + 24);
  return total;
}
