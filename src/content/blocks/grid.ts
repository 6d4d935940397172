import {
  FREE_GRID_PLACES,
  MAX_COLSPAN,
  MAX_COLUMNS,
  MAX_PLACES_PER_CELL,
  MAX_REPEATED_CELL_LENGTH,
} from '../limits.js';
import type { Cell, Grid } from './model.js';

type Sized = { length: number };

export type SpanningCell<Content = Cell> = Content & { colspan: number; rowspan: number };

/** `group` is the same for the rows of one section; no cell spans out of it. */
export type Row<Content = Cell> = { cells: SpanningCell<Content>[]; group: unknown };

type Area<Content> = { cell: Content; top: number; bottom: number; left: number; right: number };

/** The grid that a browser shows; undefined if it would be out of all proportion to its cells. */
export function layOut<Content extends Sized>(
  rows: readonly Row<Content>[],
): (Content | undefined)[][] | undefined {
  const areas = place(rows);
  if (!areas) return undefined;
  // A column in which no cell begins has no width in a browser.
  const columns = [...new Set(areas.map(({ left }) => left))].sort((a, b) => a - b);
  if (rows.length * columns.length > FREE_GRID_PLACES + areas.length * MAX_PLACES_PER_CELL) return undefined;

  const indexOf = new Map(columns.map((column, index) => [column, index]));
  const grid = rows.map(() => columns.map((): Content | undefined => undefined));
  for (const { cell, top, bottom, left, right } of areas) {
    const repeats = cell.length <= MAX_REPEATED_CELL_LENGTH;
    const start = indexOf.get(left) ?? 0;
    let end = start + 1;
    while (repeats && (columns[end] ?? right) < right) end++;
    for (const row of grid.slice(top, repeats ? bottom : top + 1)) row.fill(cell, start, end);
  }
  return grid;
}

function place<Content>(rows: readonly Row<Content>[]): Area<Content>[] | undefined {
  const maxColspan = rows.reduce((most, { cells }) => Math.max(most, cells.length), MAX_COLSPAN);
  const areas: Area<Content>[] = [];
  /** By column, the first row that no cell from above reaches. */
  const freeFrom: number[] = [];
  let groupEnd = 0;
  for (const [top, { cells, group }] of rows.entries()) {
    while (groupEnd <= top || (groupEnd < rows.length && rows[groupEnd]?.group === group)) groupEnd++;
    let left = 0;
    for (const cell of cells) {
      while ((freeFrom[left] ?? 0) > top) left++;
      const right = left + Math.min(cell.colspan, maxColspan);
      if (right > MAX_COLUMNS) return undefined;
      const bottom = Math.min(top + cell.rowspan, groupEnd);
      areas.push({ cell, top, bottom, left, right });
      while (left < right) freeFrom[left++] = bottom;
    }
  }
  return areas;
}

/** Whether one cell spans a whole row, as a title or a remark does. */
export function isBanner(row: Grid[number]): boolean {
  return row.length > 1 && row.every((cell) => cell === row[0]);
}
