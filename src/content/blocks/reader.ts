import type { AnyNode, Element } from 'domhandler';
import { safeAddress } from '../addresses.js';
import type { HtmlDocument } from '../document.js';
import { findElement, hasClass, isBlank, isElement, isText } from '../dom/nodes.js';
import { BLOCK_TAGS, HEADINGS } from '../dom/tags.js';
import { collapseSpaces } from '../dom/text.js';
import { MAX_BLOCK_NESTING } from '../limits.js';
import type { View } from '../view.js';
import { codeBlock, isCodeBlock, isGutter } from './code.js';
import { Footnotes } from './footnotes.js';
import { asHeading, isPermalink } from './heading.js';
import { imageSourceOf, shownPartsOf } from './image.js';
import { readList } from './list.js';
import { type Formula, formulaOf, splitFormulas } from './math.js';
import type { Block, Link, Reader, Style } from './model.js';
import { ParagraphBuilder } from './paragraph.js';
import { CODE_TAGS, isStyledAsBlock, SILENT_TAGS, STYLES, standsApart } from './roles.js';
import { readTable } from './table.js';

export function readBlocks(view: View, document: HtmlDocument): Block[] {
  return new PageReader(view, document).blocksOf(view.nodes);
}

class PageReader implements Reader {
  length = 0;
  readonly view: View;
  readonly #document: HtmlDocument;
  readonly #footnotes: Footnotes;
  readonly #paragraph = new ParagraphBuilder();
  #blocks: Block[] = [];
  /** Notes wait here for the end of the outermost block, since Markdown defines them at the top level. */
  #notes: Block[] = [];
  #nesting = 0;
  #isInCode = false;
  #isInNote = false;
  #typesetsMaths: boolean | undefined;

  constructor(view: View, document: HtmlDocument) {
    this.view = view;
    this.#document = document;
    this.#footnotes = new Footnotes(view);
  }

  blocksOf(nodes: readonly AnyNode[]): Block[] {
    return this.#collect(() => this.#readAll(nodes));
  }

  #collect(read: () => void): Block[] {
    this.#endParagraph();
    const outer = this.#blocks;
    const blocks: Block[] = [];
    this.#blocks = blocks;
    read();
    this.#endParagraph();
    this.#blocks = outer;
    return blocks;
  }

  #endParagraph(): void {
    const inlines = this.#paragraph.take();
    if (inlines) this.#blocks.push({ type: 'paragraph', inlines });
  }

  #addBlocks(blocks: readonly Block[]): void {
    this.#endParagraph();
    for (const block of blocks) this.#blocks.push(block);
    if (this.#nesting > 0) return;
    for (const note of this.#notes) this.#blocks.push(note);
    this.#notes = [];
  }

  #addNested(read: () => Block[]): void {
    this.#nesting++;
    const blocks = read();
    this.#nesting--;
    this.#addBlocks(blocks);
  }

  #readAll(nodes: readonly AnyNode[]): void {
    for (const node of nodes) {
      if (this.view.omitted.has(node)) this.#skip(node);
      else if (isText(node)) this.#readText(node.data);
      else if (isElement(node)) this.#readElement(node);
    }
  }

  /** The text on either side of a block that is left out must not run together. */
  #skip(node: AnyNode): void {
    if (isElement(node) && BLOCK_TAGS.has(node.name)) this.#endParagraph();
  }

  #readText(data: string): void {
    if (data.trim() !== '') this.length += data.length;
    if (this.#isInCode) this.#paragraph.code(data);
    else if (!this.#mayHoldFormulas(data)) this.#paragraph.text(data);
    else {
      for (const part of splitFormulas(data)) {
        if (typeof part === 'string') this.#paragraph.text(part);
        else this.#addFormula(part);
      }
    }
  }

  #mayHoldFormulas(text: string): boolean {
    if (this.#typesetsMaths === false || !/\\[([]|\$[^\d\s]/.test(text)) return false;
    this.#typesetsMaths ??= /[Mm]ath[Jj]ax|katex/.test(this.#document.html);
    return this.#typesetsMaths;
  }

  #addFormula({ tex, isDisplay }: Formula): void {
    if (tex === '') return;
    this.length += tex.length;
    if (isDisplay) this.#addBlocks([{ type: 'math', tex }]);
    else this.#paragraph.add({ type: 'math', tex });
  }

  #readElement(element: Element): void {
    const isShown = !this.view.hides(element);
    const formula = isShown || element.name === 'script' ? formulaOf(element) : undefined;
    if (formula) this.#addFormula(formula);
    if (formula || !isShown || SILENT_TAGS.has(element.name)) return;
    if (this.#isInNote && this.#footnotes.isBacklink(element)) return;
    const label = this.#footnotes.labelOf(element);
    if (label !== undefined) this.#readNote(element, label);
    else if (BLOCK_TAGS.has(element.name)) this.#readBlock(element);
    else if (isStyledAsBlock(element)) this.#readApart(() => this.#readInline(element));
    else this.#readInline(element);
  }

  #readNote(element: Element, label: string): void {
    const wasInNote = this.#isInNote;
    this.#isInNote = true;
    this.#addNested(() => {
      const blocks = this.blocksOf(element.children);
      this.#notes.push({ type: 'note', label, blocks });
      return [];
    });
    this.#isInNote = wasInNote;
  }

  #readBlock(element: Element): void {
    const { name, attribs, children } = element;
    const mayNest = this.#nesting < MAX_BLOCK_NESTING;
    if (HEADINGS.has(name)) this.#addNested(() => asHeading(Number(name[1]), this.blocksOf(children)));
    else if (name === 'pre' || name === 'xmp' || name === 'listing') this.#readCodeBlock(element);
    else if (name === 'hr') this.#addBlocks([{ type: 'rule' }]);
    else if (name === 'dt' || name === 'summary') this.#readApart(() => this.#readStyled(element, 'strong'));
    else if (mayNest && (name === 'ul' || name === 'ol' || name === 'menu'))
      this.#addNested(() => readList(element, this));
    else if (mayNest && name === 'blockquote') this.#addNested(() => this.#quoteOf(element));
    else if (mayNest && (name === 'table' || attribs.role === 'table' || attribs.role === 'grid')) {
      this.#addNested(() => readTable(element, this));
    } else this.#readApart(() => this.#readAll(children));
  }

  #readApart(read: () => void): void {
    this.#endParagraph();
    read();
    this.#endParagraph();
  }

  #quoteOf(element: Element): Block[] {
    const blocks = this.blocksOf(element.children);
    return blocks.length > 0 || isBlank(element) ? [{ type: 'quote', blocks }] : [];
  }

  #readCodeBlock(element: Element): void {
    if (isGutter(element)) return;
    const block = codeBlock([element], this.view);
    this.length += block.text.length;
    const [code] = element.children;
    if (block.text.trim() !== '' || (code && isElement(code) && code.name === 'code'))
      this.#addBlocks([block]);
  }

  #readInline(element: Element): void {
    const { name, children } = element;
    const style = STYLES.get(name);
    if (!this.#isInCode && standsApart(element)) this.#paragraph.space();
    if (style) this.#readStyled(element, style);
    else if (name === 'a') this.#readLink(element);
    else if (name === 'img') this.#readImage(element);
    else if (name === 'br') this.#readBreak();
    else if (name === 'noscript') this.#readAll(shownPartsOf(element, this.view));
    else if (CODE_TAGS.has(name)) this.#readCode(element);
    else if (name === 'q' || name === 'rt') this.#readEnclosed(element, name === 'q' ? '“”' : '()');
    else this.#readAll(children);
    if (name === 'button') this.#paragraph.space();
  }

  #readStyled(element: Element, kind: Style): void {
    const { name, children, attribs } = element;
    // Only `em` and `strong` mean more when they nest.
    const isRedundant = this.#paragraph.has(kind) && name !== 'em' && name !== 'strong';
    const isCitation = kind === 'sup' && findElement(element, (child) => child.name === 'a');
    const isUndone = kind === 'strong' && /font-weight\s*:\s*(?:normal|400)/.test(attribs.style ?? '');
    if (isRedundant || isCitation || isUndone || this.#isInCode) this.#readAll(children);
    else this.#paragraph.marked({ kind }, () => this.#readAll(children));
  }

  #readLink(element: Element): void {
    const label = this.#footnotes.referenceOf(element);
    if (label !== undefined) this.#paragraph.add({ type: 'noteReference', label });
    if (label !== undefined || isPermalink(element)) return;
    const { href, title } = element.attribs;
    const url = this.#paragraph.has('link') ? undefined : safeAddress(href, this.#document);
    if (url === undefined) this.#readAll(element.children);
    else if (isBlank(element, 'href') && !href?.startsWith('#'))
      this.#addEmptyLink(element, { kind: 'link', url, title });
    else this.#paragraph.marked({ kind: 'link', url, title }, () => this.#readAll(element.children));
  }

  #addEmptyLink({ children }: Element, link: Link): void {
    this.#paragraph.addEmpty(link);
    this.#readAll(children);
  }

  #readImage(element: Element): void {
    const { alt = '', title, src = '' } = element.attribs;
    const isEmoji = hasClass(element, /emoji|smiley/) && alt !== '';
    const url = isEmoji ? undefined : safeAddress(imageSourceOf(element), this.#document);
    if (url !== undefined) this.#paragraph.add({ type: 'image', url, alt: collapseSpaces(alt), title });
    else if (isEmoji || src.startsWith('data:')) this.#paragraph.text(alt);
  }

  #readBreak(): void {
    if (this.#paragraph.endsInBreak) this.#endParagraph();
    else this.#paragraph.lineBreak();
  }

  #readCode(element: Element): void {
    const wasInCode = this.#isInCode;
    if (isCodeBlock(element)) {
      this.#readCodeBlock(element);
      return;
    }
    this.#isInCode = true;
    this.#readAll(element.children);
    this.#isInCode = wasInCode;
  }

  #readEnclosed(element: Element, pair: string): void {
    this.#readText(pair.charAt(0));
    this.#readAll(element.children);
    this.#readText(pair.charAt(1));
  }
}
