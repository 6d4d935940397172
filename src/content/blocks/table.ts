import type { AnyNode, Element } from 'domhandler';
import { findElement, isElement, isText, rawTextOf } from '../dom/nodes.js';
import type { View } from '../view.js';
import { codeBlock, isGutter } from './code.js';
import { isBanner, layOut, type Row, type SpanningCell } from './grid.js';
import type { Block, Cell, Grid, Reader } from './model.js';

type Part = 'cell' | 'header' | 'row' | 'caption';
type Parts = { rows: { cells: Element[]; group: Element }[]; captions: Element[]; strays: AnyNode[] };

const PARTS = new Map<string, Part>([
  ['td', 'cell'],
  ['cell', 'cell'],
  ['gridcell', 'cell'],
  ['th', 'header'],
  ['columnheader', 'header'],
  ['rowheader', 'header'],
  ['tr', 'row'],
  ['row', 'row'],
  ['caption', 'caption'],
]);

/** A cell with more characters than this holds a page's text, not a value: without headers, and with them. */
const MAX_PLAIN_CELL_LENGTH = 1000;
const MAX_HEADED_CELL_LENGTH = 10_000;

/** A table of data as a table; one that lays out a page as its cells' content; one of numbered lines as code. */
export function readTable(table: Element, reader: Reader): Block[] {
  const parts: Parts = { rows: [], captions: [], strays: [] };
  gather(table, table, parts, reader);
  const code = numberedCode(parts, reader.view);
  if (code) return [code];

  const strays = reader.blocksOf(parts.strays);
  const caption = reader.blocksOf(parts.captions);
  const groupedRows = parts.rows.toSorted((a, b) => rankOf(a.group) - rankOf(b.group));
  const rows = groupedRows.map(({ cells, group }) => ({
    group,
    cells: cells.map((cell) => readCell(cell, reader)),
  }));
  const grid = isLayout(table, rows, caption) ? undefined : layOut(rows);
  if (!grid)
    return [...strays, ...caption, ...rows.flatMap(({ cells }) => cells.flatMap(({ blocks }) => blocks))];

  const declared = groupedRows.filter(({ group }) => group.name === 'thead').length;
  const headRows = declared > 0 && declared < grid.length ? declared : countHeadRows(grid);
  const body = grid.slice(headRows).filter((row) => row.some(Boolean));
  const head = grid.slice(0, headRows);
  const titles = takeTitles(head, body);
  return [...strays, { type: 'table', caption: [...caption, ...titles], head, body }];
}

/** A heading across the whole table titles it, and would only repeat in every column. */
function takeTitles(head: Grid, body: Grid): Block[] {
  const [first] = head;
  const isSpare = head.length > 1 || (body.length > 0 && (first?.length ?? 0) > 2);
  return first && isSpare && isBanner(first) ? (head.shift()?.[0]?.blocks ?? []) : [];
}

function partOf({ name, attribs }: Element): Part | undefined {
  return PARTS.get(name) ?? PARTS.get(attribs.role ?? '');
}

function isCell(element: Element): boolean {
  const part = partOf(element);
  return part === 'cell' || part === 'header';
}

/** Finds rows and cells through any wrappers. Content in no cell is shown before the table, as browsers do. */
function gather(parent: Element, group: Element, parts: Parts, reader: Reader): void {
  for (let node = parent.firstChild; node; node = node.next) {
    if (isText(node)) parts.strays.push(node);
    if (!isElement(node) || reader.view.hides(node)) continue;
    if (isCell(node)) (parts.rows.at(-1)?.cells ?? parts.strays).push(node);
    else if (!reader.view.omitted.has(node)) gatherElement(node, group, parts, reader);
  }
}

function gatherElement(element: Element, group: Element, parts: Parts, reader: Reader): void {
  const part = partOf(element);
  if (part === 'row') parts.rows.push({ cells: [], group });
  if (part === 'caption') parts.captions.push(element);
  else if (/^t(?:head|body|foot)$/.test(element.name)) gather(element, element, parts, reader);
  else if (part === 'row' || (element.name !== 'table' && findElement(element, isCell)))
    gather(element, group, parts, reader);
  else parts.strays.push(element);
}

function rankOf({ name }: Element): number {
  return Number(name === 'tfoot') - Number(name === 'thead');
}

function numberedCode({ rows }: Parts, view: View): Block | undefined {
  const holders: Element[] = [];
  let isCode = false;
  for (const { cells } of rows) {
    const [numbers, code] = cells;
    if (!numbers || !code || cells.length > 2 || !(isGutter(numbers) || countsLines(numbers)))
      return undefined;
    const pre = findElement(code, ({ name }) => name === 'pre');
    isCode ||= pre !== undefined || /code|line/i.test(code.attribs.class ?? '');
    holders.push(pre ?? code);
  }
  return isCode ? codeBlock(holders, view) : undefined;
}

function countsLines(cell: Element): boolean {
  const pre = findElement(cell, ({ name }) => name === 'pre' || name === 'table');
  return pre?.name === 'pre' && /^\d[\d\s]*$/.test(rawTextOf(cell).trim());
}

function readCell(element: Element, reader: Reader): SpanningCell {
  const { colspan = '', rowspan = '', align, style = '' } = element.attribs;
  const before = reader.length;
  const blocks = reader.blocksOf([element]);
  const rows = Number.parseInt(rowspan, 10);
  return {
    blocks,
    length: reader.length - before,
    isHeader: partOf(element) === 'header',
    align: (/text-align\s*:\s*(\w+)/i.exec(style)?.[1] ?? align)?.toLowerCase(),
    colspan: Math.max(Number.parseInt(colspan, 10) || 1, 1),
    rowspan: rows === 0 ? Number.POSITIVE_INFINITY : Math.max(rows || 1, 1),
  };
}

function isLayout(table: Element, rows: readonly Row[], caption: readonly Block[]): boolean {
  const cells = rows.flatMap((row) => row.cells);
  const filled = cells.filter(({ blocks }) => blocks.length > 0);
  if (/^(?:presentation|none)$/.test(table.attribs.role ?? '') || filled.length === 0) return true;
  if (caption.length > 0 || filled.some(({ isHeader }) => isHeader) || findHead(table)) {
    return filled.some(({ length }) => length > MAX_HEADED_CELL_LENGTH);
  }
  if (filled.length === 1 || rows.every((row) => row.cells.length < 2)) return true;
  return filled.some(({ length, blocks }) => length > MAX_PLAIN_CELL_LENGTH || blocks.some(isPageSized));
}

function findHead(table: Element): boolean {
  return table.children.some((node) => isElement(node) && node.name === 'thead');
}

function isPageSized(block: Block): boolean {
  if (block.type === 'heading') return block.level <= 2;
  return block.type === 'table' || (block.type === 'code' && block.text.includes('\n'));
}

/** Leading rows of header cells, or else a first row that alone is all bold. */
function countHeadRows(grid: Grid): number {
  const isAll = (row: Grid[number] | undefined, test: (cell: Cell) => boolean): boolean => {
    const [corner, ...rest] = row ?? [];
    const passes = (cell: Cell | undefined): boolean => !cell || cell.blocks.length === 0 || test(cell);
    const isOverValues =
      rest.length > 0 ? rest.some((cell) => cell && test(cell)) : corner !== undefined && test(corner);
    return isOverValues && passes(corner) && rest.every(passes);
  };
  const headed = grid.findIndex((row) => !isAll(row, ({ isHeader }) => isHeader));
  if (headed !== 0) return headed < 0 ? 1 : headed;
  return grid.length > 1 && isAll(grid[0], isBold) && !isAll(grid[1], isBold) ? 1 : 0;
}

function isBold({ blocks: [block] }: Cell): boolean {
  const edges = block?.type === 'paragraph' ? [block.inlines[0], block.inlines.at(-1)] : [undefined];
  return edges.every((inline) => inline && 'mark' in inline && inline.mark.kind === 'strong');
}
