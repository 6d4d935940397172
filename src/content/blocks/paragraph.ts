import { MAX_LINKED_BLOCKS, MAX_MARK_NESTING } from '../limits.js';
import type { Inline, Link, Mark } from './model.js';

const UNTIDY_SPACE = /\s{2,}|[^\S ]/g;
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what is removed
const INVISIBLE = /[\0-\x08\x0e-\x1f\x7f-\x9f\xad\u200b\ufeff]/g;
const UNTIDY = new RegExp(`${INVISIBLE.source}|[^\\S ]|  `);

/**
 * Gathers inline content as a browser lays it out. Spaces and marks are held back until content follows, so
 * that no mark is empty or padded, and marks that wrap several blocks open again inside each.
 */
export class ParagraphBuilder {
  #inlines: Inline[] = [];
  readonly #marks: Mark[] = [];
  #written = 0;
  #linkedBlocks = 0;
  #gap: 'none' | 'space' | 'break' = 'none';

  get endsInBreak(): boolean {
    return this.#gap === 'break';
  }

  has(kind: Mark['kind']): boolean {
    return this.#marks.some((mark) => mark.kind === kind);
  }

  /** Applies `mark` to what is added until `unmark`, unless this returns false. */
  mark(mark: Mark): boolean {
    if (mark.kind === 'link') this.#linkedBlocks = 0;
    else if (this.#marks.length >= MAX_MARK_NESTING) return false;
    this.#marks.push(mark);
    return true;
  }

  unmark(): void {
    this.#closeMarks(this.#marks.length - 1);
    this.#marks.pop();
  }

  space(): void {
    if (this.#gap === 'none') this.#gap = 'space';
  }

  lineBreak(): void {
    this.#gap = 'break';
  }

  text(data: string): void {
    if (data === '') return;
    const spaced = UNTIDY.test(data) ? tidy(data) : data;
    const text = spaced.trim();
    if (spaced.startsWith(' ')) this.space();
    if (text !== '') this.add({ type: 'text', text });
    if (text !== spaced && spaced.endsWith(' ')) this.space();
  }

  /** Code keeps its spaces, unless they come from the source's own line wrapping. */
  code(data: string): void {
    const text = data.replace(INVISIBLE, '');
    if (!/[\n\r]/.test(text)) {
      if (text !== '') this.add({ type: 'code', text: text.replaceAll('\xa0', ' ') });
      return;
    }
    const spaced = text.replace(UNTIDY_SPACE, ' ');
    const continuesCode = this.#gap === 'none' && this.#inlines.at(-1)?.type === 'code';
    if (spaced.startsWith(' ') && !continuesCode) this.space();
    if (spaced !== ' ') this.add({ type: 'code', text: continuesCode ? spaced.trimEnd() : spaced.trim() });
    if (spaced.endsWith(' ')) this.space();
  }

  add(inline: Inline): void {
    if (this.#gap !== 'none' && this.#inlines.length > 0) {
      this.#push(this.#gap === 'space' ? { type: 'text', text: ' ' } : { type: 'break', text: '\n' });
    }
    this.#gap = 'none';
    if (this.#written < this.#marks.length) this.#openMarks();
    this.#push(inline);
  }

  addEmpty(link: Link): void {
    this.add({ type: 'open', mark: link });
    this.#inlines.push({ type: 'close', mark: link });
  }

  /** Ends the paragraph and starts another. */
  take(): Inline[] | undefined {
    this.#gap = 'none';
    if (this.#inlines.length === 0) return undefined;
    this.#closeMarks(0);
    const inlines = this.#inlines;
    this.#inlines = [];
    return inlines;
  }

  #push(inline: Inline): void {
    const last = this.#inlines.at(-1);
    const continues = last?.type === inline.type && isRun(last) && isRun(inline);
    if (continues) last.text += inline.text;
    else this.#inlines.push(inline);
  }

  #openMarks(): void {
    for (; this.#written < this.#marks.length; this.#written++) {
      const mark = this.#marks[this.#written];
      if (mark) this.#open(mark);
    }
  }

  #open(mark: Mark): void {
    if (mark.kind === 'link') this.#linkedBlocks++;
    if (this.#isSpent(mark)) return;
    const last = this.#inlines.at(-1);
    if (last?.type === 'close' && last.mark.kind === mark.kind && mark.kind !== 'link') this.#inlines.pop();
    else this.#inlines.push({ type: 'open', mark });
  }

  #closeMarks(keep: number): void {
    for (; this.#written > keep; this.#written--) {
      const mark = this.#marks[this.#written - 1];
      if (mark && !this.#isSpent(mark)) this.#inlines.push({ type: 'close', mark });
    }
  }

  #isSpent(mark: Mark): boolean {
    return mark.kind === 'link' && this.#linkedBlocks > MAX_LINKED_BLOCKS;
  }
}

function isRun(inline: Inline): inline is Extract<Inline, { text: string }> {
  return inline.type === 'text' || inline.type === 'code';
}

function tidy(text: string): string {
  return text.replace(INVISIBLE, '').replace(UNTIDY_SPACE, ' ');
}
