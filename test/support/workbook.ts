import { buffer } from 'node:stream/consumers';
import { ZipFile } from 'yazl';

/** Text, a number with its format, or a cell's attributes and content as XML. */
export type Cell = string | [stored: number | string, format?: string] | { xml: string };

/** Rows of cells, or the XML inside `sheetData`. */
export type Sheet = { rows: Cell[][] | string; isHidden?: boolean };

const RELATION = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';

const escaped = (text: string): string => text.replace(/[&<"]/g, (sign) => `&#${sign.charCodeAt(0)};`);

/** An .xlsx file with shared strings and styles, as a spreadsheet writes it. */
export function workbook(sheets: Sheet[], { from1904 = false } = {}): Promise<Buffer> {
  const strings: string[] = [];
  const formats = ['General'];
  const cellOf = (cell: Cell): string => {
    if (typeof cell === 'string') return `<c t="s"><v>${strings.push(cell) - 1}</v></c>`;
    if ('xml' in cell) return `<c ${cell.xml}</c>`;
    return `<c s="${cell[1] ? formats.push(cell[1]) - 1 : 0}"><v>${cell[0]}</v></c>`;
  };
  const dataOf = ({ rows }: Sheet): string =>
    typeof rows === 'string' ? rows : each(rows, (cells) => `<row>${each(cells, cellOf)}</row>`);
  const relation = (type: string, name: string): string =>
    `<Relationship Id="${name}" Type="${RELATION}/${type}" Target="${name}.xml"/>`;

  return zipOf({
    ...Object.fromEntries(
      sheets.map((sheet, n) => [
        `xl/sheet${n}.xml`,
        `<worksheet><sheetData>${dataOf(sheet)}</sheetData></worksheet>`,
      ]),
    ),
    'xl/workbook.xml': `<workbook><workbookPr date1904="${from1904}"/><sheets>${each(sheets, ({ isHidden }, n) => `<sheet r:id="sheet${n}"${isHidden ? ' state="hidden"' : ''}/>`)}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${each(sheets, (_, n) => relation('worksheet', `sheet${n}`))}${relation('styles', 'styles')}${relation('sharedStrings', 'strings')}</Relationships>`,
    'xl/strings.xml': `<sst>${each(strings, (text) => `<si><t>${escaped(text)}</t><rPh><t>guide</t></rPh></si>`)}</sst>`,
    'xl/styles.xml': `<styleSheet><numFmts>${each(formats, (code, n) => `<numFmt numFmtId="${164 + n}" formatCode="${escaped(code)}"/>`)}</numFmts><cellXfs>${each(formats, (_, n) => `<xf numFmtId="${164 + n}"/>`)}</cellXfs></styleSheet>`,
  });
}

function each<T>(items: T[], write: (item: T, index: number) => string): string {
  return items.map(write).join('');
}

function zipOf(parts: Record<string, string>): Promise<Buffer> {
  const zip = new ZipFile();
  for (const [name, xml] of Object.entries(parts)) zip.addBuffer(Buffer.from(xml), name);
  zip.end();
  return buffer(zip.outputStream);
}
