import type { Element } from 'domhandler';
import { textOf } from '../dom/text.js';
import type { Block, Inline } from './model.js';

/** A heading with more blocks than this was left unclosed, and has swallowed what follows it. */
const MAX_HEADING_BLOCKS = 3;

/** Makes a heading of the blocks read from a heading element. */
export function asHeading(level: number, blocks: Block[]): Block[] {
  const end = blocks.findIndex(({ type }) => type !== 'paragraph');
  const paragraphs = end < 0 ? blocks.length : end;
  const count = blocks.length > MAX_HEADING_BLOCKS ? Math.min(paragraphs, 1) : paragraphs;
  if (count === 0) return blocks;
  const space: Inline = { type: 'text', text: ' ' };
  const inlines = blocks
    .slice(0, count)
    .flatMap((block) => (block.type === 'paragraph' ? [space, ...block.inlines] : []))
    .slice(1)
    .map((inline) => (inline.type === 'break' ? space : inline));
  return [{ type: 'heading', level, inlines }, ...blocks.slice(count)];
}

/** Whether a link is the `¶` or `#` that sites add to headings. */
export function isPermalink(link: Element): boolean {
  return link.attribs.href?.includes('#') === true && /^(?:[¶#§🔗]|permalink)$/iu.test(textOf(link));
}
