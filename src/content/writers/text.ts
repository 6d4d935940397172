import { type Block, type Cell, type Inline, isBanner } from '../blocks/index.js';
import { linesOf } from './cells.js';
import { hang } from './markdown.js';

const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹';

/** Plain text: blank lines between blocks, markers before list items, tabs between cells. */
export function writeText(blocks: readonly Block[], separator = '\n\n'): string {
  return blocks.map(textOfBlock).filter(Boolean).join(separator);
}

/** The text of a cell, with a line for each of its blocks. */
export function textOfCell({ blocks }: Cell): string {
  return linesOf(blocks).map(textOfInlines).filter(Boolean).join('\n');
}

function textOfBlock(block: Block): string {
  switch (block.type) {
    case 'paragraph':
    case 'heading':
      return textOfInlines(block.inlines);
    case 'code':
      return block.text;
    case 'math':
      return block.tex;
    case 'quote':
      return writeText(block.blocks);
    case 'note':
      return `[${block.label}] ${writeText(block.blocks)}`;
    case 'rule':
      return '';
    case 'list':
      return block.items
        .flatMap(({ blocks, checked }, index) => {
          const marker = block.start === undefined ? '- ' : `${block.start + index}. `;
          const box = checked === undefined ? '' : `[${checked ? 'x' : ' '}] `;
          const text = writeText(blocks, '\n');
          return text ? hang(marker + box, text, marker.length) : [];
        })
        .join('\n');
    case 'table': {
      const rows = [...block.head, ...block.body].map((row) =>
        (isBanner(row) ? row.slice(0, 1) : row)
          .map((cell) => (cell ? textOfCell(cell).replace(/\s+/g, ' ') : ''))
          .join('\t'),
      );
      return [writeText(block.caption), ...rows].filter((line) => line.trim()).join('\n');
    }
  }
}

function textOfInlines(inlines: readonly Inline[]): string {
  let text = '';
  for (const [index, inline] of inlines.entries()) {
    const before = inlines[index - 1];
    // A gap that an image leaves must not show as two spaces.
    const piece = textOfInline(inline, before?.type === 'open' && before.mark.kind === 'sup');
    text +=
      before?.type === 'image' && piece.startsWith(' ') && endsInSpace(inlines[index - 2])
        ? piece.slice(1)
        : piece;
  }
  return text.trim();
}

function endsInSpace(inline: Inline | undefined): boolean {
  return inline?.type === 'text' && inline.text.endsWith(' ');
}

function textOfInline(inline: Inline, isRaised: boolean): string {
  if (inline.type === 'noteReference') return `[${inline.text}]`;
  if (!('text' in inline)) return '';
  // Written flat, 10 to the 6 would read as 106.
  if (!isRaised || !/^[-−]?\d+$/.test(inline.text)) return inline.text;
  return inline.text.replace(/./g, (digit) => SUPERSCRIPTS[Number(digit)] ?? '⁻');
}
