import type { Block, TableBlock } from '../blocks/index.js';
import { columnHeadings } from './cells.js';
import { textOfCell, writeText } from './text.js';

/** Every row has every header as a key. A column with no heading is `column1`, `column2` and so on. */
export type Table = { caption?: string; headers: string[]; rows: Record<string, string>[] };

/** Headings are cut to this length, since each row repeats them. */
const MAX_HEADER_LENGTH = 200;

/** The tables of data, nested ones after the table that holds them. */
export function writeTables(blocks: readonly Block[]): Table[] {
  return everyBlock(blocks).flatMap((block) => (block.type === 'table' ? writeTable(block) : []));
}

/** The address of each image, once. */
export function writeImages(blocks: readonly Block[]): string[] {
  const inlines = everyBlock(blocks).flatMap((block) => ('inlines' in block ? block.inlines : []));
  return [...new Set(inlines.flatMap((inline) => (inline.type === 'image' ? inline.url : [])))];
}

function everyBlock(blocks: readonly Block[]): Block[] {
  return blocks.flatMap((block) => [block, ...everyBlock(childrenOf(block))]);
}

function childrenOf(block: Block): Block[] {
  if (block.type === 'list') return block.items.flatMap(({ blocks }) => blocks);
  if (block.type !== 'table') return 'blocks' in block ? block.blocks : [];
  const cells = new Set([...block.head, ...block.body].flat());
  return [...block.caption, ...[...cells].flatMap((cell) => cell?.blocks ?? [])];
}

function writeTable(table: TableBlock): Table {
  const headers = distinct(columnHeadings(table, textOfCell));
  const rows = table.body.map((row) =>
    Object.fromEntries(row.map((cell, column) => [headers[column], cell ? textOfCell(cell) : ''])),
  );
  const caption = writeText(table.caption, ' ');
  return { ...(caption && { caption }), headers, rows };
}

function distinct(headings: string[]): string[] {
  const names = new Set<string>();
  const counts = new Map<string, number>();
  for (const [index, heading] of headings.entries()) {
    const base = heading.replaceAll('\n', ' ').slice(0, MAX_HEADER_LENGTH) || `column${index + 1}`;
    let name = base;
    for (let count = counts.get(base) ?? 2; names.has(name); counts.set(base, ++count))
      name = `${base} ${count}`;
    names.add(name);
  }
  return [...names];
}
