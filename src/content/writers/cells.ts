import type { Block, Cell, Grid, Inline, TableBlock } from '../blocks/index.js';

const text = (value: string): Inline => ({ type: 'text', text: value });

/** Blocks as lines of inline content, for the places that cannot hold blocks. */
export function linesOf(blocks: readonly Block[]): Inline[][] {
  const only = blocks.length === 1 ? blocks[0] : undefined;
  if (only?.type === 'paragraph') return [only.inlines];
  return blocks.flatMap((block): Inline[][] => {
    switch (block.type) {
      case 'paragraph':
      case 'heading':
        return [block.inlines];
      case 'code':
        return block.text
          .split('\n')
          .flatMap((line) => (line.trim() ? [[{ type: 'code', text: line }]] : []));
      case 'math':
        return [[{ type: 'math', text: block.tex }]];
      case 'list':
        return block.items.flatMap(({ blocks: content }, index) => {
          const [first, ...rest] = linesOf(content);
          const marker = block.start === undefined ? '- ' : `${block.start + index}. `;
          return first ? [[text(marker), ...first], ...rest] : [];
        });
      case 'table':
        return [...linesOf(block.caption), ...linesOfGrid([...block.head, ...block.body])];
      case 'rule':
        return [];
      default:
        return linesOf(block.blocks);
    }
  });
}

/** Each cell is written once, or spans would multiply through nested tables. */
function linesOfGrid(grid: Grid): Inline[][] {
  const seen = new Set<Cell>();
  const linesOfCell = (cell: Cell | undefined): Inline[][] =>
    cell && !seen.has(cell) && seen.add(cell) && cell.blocks.length > 0
      ? [joined(linesOf(cell.blocks), ' ')]
      : [];
  return grid.map((row) => joined(row.flatMap(linesOfCell), ', ')).filter((line) => line.length > 0);
}

function joined(lines: Inline[][], separator: string): Inline[] {
  return lines.flatMap((line, index) => (index > 0 ? [text(separator), ...line] : line));
}

/** A heading for each column: the distinct header cells above it, from the top down. */
export function columnHeadings({ head, body }: TableBlock, write: (cell: Cell) => string): string[] {
  return (head[0] ?? body[0] ?? []).map((_, column) => {
    const cells = new Set(head.map((row) => row[column]));
    return [...cells].flatMap((cell) => (cell && write(cell)) || []).join(' / ');
  });
}
