import { posix } from 'node:path';
import { GannetError, messageOf } from '../../errors.js';
import { checkSize, MAX_TITLE_LINES } from '../limits.js';
import type { Grid, Line } from '../line.js';
import { type DateSystem, type NumberFormat, numberFormatOf } from './number-format.js';
import { Package } from './package.js';
import { type Book, readSheet } from './sheet.js';

/** A spreadsheet allows a few less. */
const MAX_STYLES = 65_536;

type IsWanted = (cells: string[]) => boolean;
type Relation = { id?: string; type: string; part: string };

/** The first visible sheet of an .xlsx file with a wanted row near its top, or else with anything on it. */
export async function workbookGrid(bytes: Buffer, name: string, isWanted?: IsWanted): Promise<Grid> {
  try {
    return { lines: await chosenSheet(await Package.open(bytes, name), name, isWanted) };
  } catch (cause) {
    if (cause instanceof GannetError) throw cause;
    const message = `${name} cannot be read as an .xlsx file (${messageOf(cause)}). Save it again as .xlsx or CSV.`;
    throw new GannetError('invalid_request', message, { cause });
  }
}

async function chosenSheet(parts: Package, name: string, isWanted: IsWanted = () => true): Promise<Line[]> {
  const { sheetIds, system } = await readContents(parts);
  const relations = await readRelations(parts);
  const partOf = (kind: string): string | undefined => relations.find(({ type }) => type === kind)?.part;
  const book: Book = {
    name,
    parts,
    strings: await readStrings(parts, partOf('sharedStrings'), name),
    formats: await readFormats(parts, partOf('styles'), system),
  };
  const sheets = new Map(
    relations.filter(({ type }) => type === 'worksheet').map(({ id, part }) => [id, part]),
  );
  let fallback: Line[] = [];
  for (const part of new Set(sheetIds.flatMap((id) => sheets.get(id) ?? []))) {
    const lines = await readSheet(book, part);
    if (lines.slice(0, MAX_TITLE_LINES).some(({ cells }) => isWanted(cells))) return lines;
    if (fallback.length === 0) fallback = lines;
  }
  return fallback;
}

async function readContents(parts: Package): Promise<{ sheetIds: string[]; system: DateSystem }> {
  const sheetIds: string[] = [];
  let system: DateSystem = 1900;
  await parts.read('xl/workbook.xml', {
    open(path, attributes): void {
      const { date1904, state = 'visible' } = attributes;
      if (path === '/workbook/workbookPr' && (date1904 === '1' || date1904 === 'true')) system = 1904;
      const id = Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1];
      if (path === '/workbook/sheets/sheet' && state === 'visible' && id) sheetIds.push(id);
    },
  });
  return { sheetIds, system };
}

async function readRelations(parts: Package): Promise<Relation[]> {
  const relations: Relation[] = [];
  await parts.read('xl/_rels/workbook.xml.rels', {
    open(_path, { Id, Type, Target }): void {
      if (Type && Target)
        relations.push({ id: Id, type: posix.basename(Type), part: posix.resolve('/xl', Target).slice(1) });
    },
  });
  return relations;
}

/** Without the phonetic guides that Japanese text carries. */
async function readStrings(parts: Package, part: string | undefined, name: string): Promise<string[]> {
  const strings: string[] = [];
  if (!part) return strings;
  let string = '';
  await parts.read(part, {
    close(path, text): void {
      if (path === '/sst/si/t' || path === '/sst/si/r/t') string += text;
      if (path !== '/sst/si') return;
      checkSize(name, { cells: strings.push(string) });
      string = '';
    },
  });
  return strings;
}

async function readFormats(
  parts: Package,
  part: string | undefined,
  system: DateSystem,
): Promise<NumberFormat[]> {
  const formats: NumberFormat[] = [];
  if (!part) return formats;
  const codes = new Map<string, string | undefined>();
  await parts.read(part, {
    open(path, { numFmtId = '0', formatCode }): void {
      if (codes.size + formats.length > MAX_STYLES) throw new Error(`it has over ${MAX_STYLES} styles`);
      if (path === '/styleSheet/numFmts/numFmt') codes.set(numFmtId, formatCode);
      if (path === '/styleSheet/cellXfs/xf')
        formats.push(numberFormatOf(Number(numFmtId), codes.get(numFmtId), system));
    },
  });
  return formats;
}
