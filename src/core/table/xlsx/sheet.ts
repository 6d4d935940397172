import { checkSize } from '../limits.js';
import { isBlank, type Line } from '../line.js';
import { type NumberFormat, spellNumber } from './number-format.js';
import type { Package } from './package.js';

/** What the sheets of a workbook share. Cells refer to both lists by position. */
export type Book = { name: string; parts: Package; strings: string[]; formats: NumberFormat[] };

type Cell = { column: number; type?: string; style: number; stored: string; isFormula: boolean };

const ROW = '/worksheet/sheetData/row';
const CELL = `${ROW}/c`;
const VALUES = new Set([`${CELL}/v`, `${CELL}/is/t`, `${CELL}/is/r/t`]);

export async function readSheet(book: Book, part: string): Promise<Line[]> {
  const lines: Line[] = [];
  let row: Line = { line: 0, cells: [] };
  let cell: Cell = { column: -1, style: 0, stored: '', isFormula: false };
  let cellCount = 0;
  await book.parts.read(part, {
    open(path, { r, t, s }): void {
      if (path === ROW) {
        row = { line: Number(r) || row.line + 1, cells: [] };
        cell.column = -1;
      } else if (path === CELL) {
        const column = r ? columnOf(r) : cell.column + 1;
        cell = { column, type: t, style: Number(s ?? 0), stored: '', isFormula: false };
      }
    },
    close(path, text): void {
      if (VALUES.has(path)) cell.stored += text;
      else if (path === `${CELL}/f`) cell.isFormula = true;
      else if (path === CELL) place(textOf(cell, book), cell.column, row, book.name);
      else if (path === ROW && !isBlank(row)) {
        cellCount += row.cells.length;
        checkSize(book.name, { lines: lines.push(row), cells: cellCount });
      }
    },
  });
  return lines;
}

/** A cell that is only formatted, however far to the right, does not widen its row. */
function place(text: string, column: number, { cells }: Line, name: string): void {
  if (text.trim() === '') return;
  checkSize(name, { columns: column + 1 });
  while (cells.length < column) cells.push('');
  cells[column] = text;
}

/** From a reference such as `AB12`, counted from 0. */
function columnOf(reference: string): number {
  const letters = /^[A-Z]+/.exec(reference.toUpperCase())?.[0] ?? 'A';
  return [...letters].reduce((column, letter) => column * 26 + letter.charCodeAt(0) - 64, 0) - 1;
}

function textOf({ type = 'n', style, stored, isFormula }: Cell, { strings, formats }: Book): string {
  // A program that writes a formula leaves its value for a spreadsheet to work out.
  if (stored === '') return isFormula && type !== 'str' ? '#N/A' : '';
  if (type === 'n') return (formats[style] ?? spellNumber)(stored.trim());
  if (type === 'b') return String(stored === '1' || stored === 'true');
  if (type === 'd') return stored.replace(/(?:T00:00:00)?(?:\.0+)?Z?$/, '');
  return unescaped(type === 's' ? (strings[Number(stored)] ?? '') : stored);
}

/** A character that XML cannot hold is written as `_x000D_`. */
function unescaped(text: string): string {
  return text
    .replace(/_x([\da-f]{4})_/gi, (_, code) => String.fromCharCode(Number.parseInt(code, 16)))
    .replace(/\r\n?/g, '\n');
}
