import { type Block, type Cell, isBanner, type List, type TableBlock } from '../blocks/index.js';
import { columnHeadings, linesOf } from './cells.js';
import { fenceFor, inertTex } from './escape.js';
import { writeInlines } from './markdown-inline.js';

const ALIGNMENTS = new Map([
  ['center', ':---:'],
  ['right', '---:'],
]);

/** GitHub-flavoured Markdown. */
export function writeMarkdown(blocks: readonly Block[]): string {
  return writeBlocks(blocks, false);
}

function writeBlocks(blocks: readonly Block[], isTight: boolean): string {
  let markdown = '';
  let usesOtherMarker = false;
  for (const [index, block] of blocks.entries()) {
    const previous = blocks[index - 1];
    // Lists that touch would merge if they used the same marker.
    usesOtherMarker = areAlikeLists(previous, block) && !usesOtherMarker;
    if (previous) markdown += isTight && mayTouch(previous, block) ? '\n' : '\n\n';
    markdown += block.type === 'list' ? writeList(block, usesOtherMarker) : writeBlock(block);
  }
  return markdown;
}

function areAlikeLists(a: Block | undefined, b: Block): boolean {
  return a?.type === 'list' && b.type === 'list' && (a.start === undefined) === (b.start === undefined);
}

/** Whether `next` still starts a block of its own with no blank line before it. */
function mayTouch(previous: Block, next: Block): boolean {
  if (previous.type === 'heading' || previous.type === 'code' || previous.type === 'rule') return true;
  if (previous.type === 'table' || previous.type === 'math') return false;
  if (next.type === 'list') return (next.start ?? 1) === 1 && next.items[0]?.blocks.length !== 0;
  if (next.type === 'quote') return previous.type !== 'quote';
  return next.type === 'heading' || next.type === 'code' || next.type === 'rule';
}

function writeBlock(block: Exclude<Block, List>): string {
  switch (block.type) {
    case 'paragraph':
      return writeInlines(block.inlines, 'paragraph');
    case 'heading':
      return `${'#'.repeat(block.level)} ${writeInlines(block.inlines, 'line').replace(/(?<=^| )#+$/, '\\$&')}`;
    case 'code': {
      const fence = fenceFor(block.text, 3);
      return `${fence}${block.language ?? ''}\n${block.text}${block.text === '' ? '' : '\n'}${fence}`;
    }
    case 'math':
      return `$$\n${inertTex(block.tex)}\n$$`;
    case 'quote':
      return writeMarkdown(block.blocks)
        .split('\n')
        .map((line) => (line ? `> ${line}` : '>'))
        .join('\n');
    case 'note':
      return hang(`[^${block.label}]: `, writeMarkdown(block.blocks), 4);
    case 'rule':
      return '***';
    case 'table':
      return writeTable(block);
  }
}

function writeList({ start, isLoose, items }: List, usesOtherMarker: boolean): string {
  const written = items.map(({ blocks, checked }, index) => {
    const content = writeBlocks(blocks, !isLoose);
    // Three bare dashes in a row would be a rule.
    const bullet = usesOtherMarker || /^- -(?:\n|$)/.test(content) ? '+ ' : '- ';
    const marker = start === undefined ? bullet : `${start + index}${usesOtherMarker ? ')' : '.'} `;
    const box = checked === undefined ? '' : `[${checked ? 'x' : ' '}] `;
    return hang(marker + box, content, marker.length);
  });
  return written.join(isLoose ? '\n\n' : '\n');
}

/** Puts `marker` before the first line, and indents the rest. */
export function hang(marker: string, content: string, indent: number): string {
  if (content === '') return marker.trimEnd();
  return marker + content.replace(/\n(?=[^\n])/g, `\n${' '.repeat(indent)}`);
}

function writeTable(table: TableBlock): string {
  const headings = columnHeadings(table, writeCell);
  const rules = headings.map(
    (_, column) => ALIGNMENTS.get(table.head.at(-1)?.[column]?.align ?? '') ?? '---',
  );
  const body = table.body.map((row) => {
    const shown = isBanner(row) ? 1 : row.length;
    return row.map((cell, column) => (cell && column < shown ? writeCell(cell) : ''));
  });
  const rows = [headings, rules, ...body].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
  return table.caption.length > 0 ? `${writeMarkdown(table.caption)}\n\n${rows}` : rows;
}

function writeCell({ blocks }: Cell): string {
  return linesOf(blocks)
    .map((line) => writeInlines(line, 'line'))
    .join('<br>')
    .replaceAll('|', '\\|');
}
