import { type Block, type Cell, isBanner, type List, type TableBlock } from '../blocks/index.js';
import { columnHeadings, linesOf } from './cells.js';
import { fenceFor, inertTex } from './escape.js';
import { writeInlines } from './markdown-inline.js';

const ALIGNMENTS = new Map([
  ['center', ':---:'],
  ['right', '---:'],
]);

type Blocks = { [Each in Block as Each['type']]: Each };

const WRITERS: { [Type in Block['type']]: (block: Blocks[Type], usesOtherMarker: boolean) => string } = {
  paragraph: ({ inlines }) => writeInlines(inlines, 'paragraph'),
  heading: writeHeading,
  code: writeCode,
  math: ({ tex }) => `$$\n${inertTex(tex)}\n$$`,
  quote: writeQuote,
  note: ({ label, blocks }) => hang(`[^${label}]: `, writeMarkdown(blocks), 4),
  rule: () => '***',
  list: writeList,
  table: writeTable,
};

/** GitHub-flavoured Markdown. */
export function writeMarkdown(blocks: readonly Block[]): string {
  return writeBlocks(blocks, false);
}

function writeBlocks(blocks: readonly Block[], isTight: boolean): string {
  let markdown = '';
  let previous: Block | undefined;
  let usesOtherMarker = false;
  blocks.forEach((block) => {
    // Lists that touch would merge if they used the same marker.
    usesOtherMarker = areAlikeLists(previous, block) && !usesOtherMarker;
    if (previous) markdown += isTight && mayTouch(previous, block) ? '\n' : '\n\n';
    markdown += writeBlock(block.type, block, usesOtherMarker);
    previous = block;
  });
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

function writeBlock<Type extends Block['type']>(
  type: Type,
  block: Blocks[Type],
  usesOtherMarker: boolean,
): string {
  return WRITERS[type](block, usesOtherMarker);
}

function writeHeading({ level, inlines }: Blocks['heading']): string {
  return `${'#'.repeat(level)} ${writeInlines(inlines, 'line').replace(/(?<=^| )#+$/, '\\$&')}`;
}

function writeCode({ text, language }: Blocks['code']): string {
  const fence = fenceFor(text, 3);
  return `${fence}${language ?? ''}\n${text}${text === '' ? '' : '\n'}${fence}`;
}

function writeQuote({ blocks }: Blocks['quote']): string {
  return writeMarkdown(blocks)
    .split('\n')
    .map((line) => (line ? `> ${line}` : '>'))
    .join('\n');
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
  if (!content.includes('\n')) return marker + content;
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
