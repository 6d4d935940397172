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
import type { Block, Link, Mark, Reader, Style } from './model.js';
import { ParagraphBuilder } from './paragraph.js';
import { actsAsTable, CODE_TAGS, isStyledAsBlock, SILENT_TAGS, STYLES, standsApart } from './roles.js';
import { readTable } from './table.js';

export function readBlocks(view: View, document: HtmlDocument): Block[] {
  return new PageReader(view, document).blocksOf(view.nodes);
}

type Read = (reader: PageReader, element: Element) => void;

function byName(entries: [names: Iterable<string>, read: Read][]): Map<string, Read> {
  return new Map(entries.flatMap(([names, read]) => Array.from(names, (name) => [name, read] as const)));
}

class PageReader implements Reader {
  /** How each block is read; a later entry wins. Any other element is inline. */
  static readonly #BLOCKS = byName([
    [BLOCK_TAGS, (reader, element) => reader.#readContainer(element)],
    [HEADINGS, (reader, element) => reader.#readHeading(element)],
    [['pre', 'xmp', 'listing'], (reader, element) => reader.#readCodeBlock(element)],
    [['hr'], (reader) => reader.#addBlocks([{ type: 'rule' }])],
    [['dt', 'summary'], (reader, element) => reader.#readTerm(element)],
    [['ul', 'ol', 'menu'], (reader, element) => reader.#readNested(element, readList)],
    [['blockquote'], (reader, element) => reader.#readNested(element, readQuote)],
    [['table'], (reader, element) => reader.#readNested(element, readTable)],
  ]);

  static readonly #INLINES = byName([
    [STYLES.keys(), (reader, element) => reader.#readStyled(element, STYLES.get(element.name) ?? 'emphasis')],
    [CODE_TAGS, (reader, element) => reader.#readCode(element)],
    [['a'], (reader, element) => reader.#readLink(element)],
    [['img'], (reader, element) => reader.#readImage(element)],
    [['br'], (reader) => reader.#readBreak()],
    [['noscript'], (reader, element) => reader.#readAll(shownPartsOf(element, reader.view))],
    [['q'], (reader, element) => reader.#readEnclosed(element, '“”')],
    [['rt'], (reader, element) => reader.#readEnclosed(element, '()')],
  ]);

  length = 0;
  readonly view: View;
  readonly #document: HtmlDocument;
  readonly #footnotes: Footnotes;
  readonly #paragraph = new ParagraphBuilder();
  #blocks: Block[] = [];
  /** Notes wait here for the end of the outermost block, since Markdown defines them at the top level. */
  readonly #notes: Block[] = [];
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
    this.#endParagraph();
    const outer = this.#blocks;
    const blocks: Block[] = [];
    this.#blocks = blocks;
    this.#readAll(nodes);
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
    const ready =
      this.#nesting > 0 || this.#notes.length === 0 ? blocks : blocks.concat(this.#notes.splice(0));
    ready.forEach((block) => {
      this.#blocks.push(block);
    });
  }

  #addNested(read: () => Block[]): void {
    this.#nesting++;
    const blocks = read();
    this.#nesting--;
    this.#addBlocks(blocks);
  }

  #readAll(nodes: readonly AnyNode[]): void {
    for (let at = 0; at < nodes.length; at++) this.#read(nodes[at] as AnyNode);
  }

  #read(node: AnyNode): void {
    if (this.view.omitted.has(node)) this.#skip(node);
    else if (isText(node)) this.#readText(node.data);
    else if (isElement(node)) this.#readElement(node);
  }

  /** The text on either side of a block that is left out must not run together. */
  #skip(node: AnyNode): void {
    if (isElement(node) && BLOCK_TAGS.has(node.name)) this.#endParagraph();
  }

  #readText(data: string): void {
    const isSpace = data.trim() === '';
    if (!isSpace) this.length += data.length;
    if (this.#isInCode) this.#paragraph.code(data);
    else if (isSpace && data !== '') this.#paragraph.space();
    else if (this.#mayHoldFormulas(data)) this.#readFormulas(data);
    else this.#paragraph.text(data);
  }

  #readFormulas(text: string): void {
    for (const part of splitFormulas(text)) {
      if (typeof part === 'string') this.#paragraph.text(part);
      else this.#addFormula(part);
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
    else this.#paragraph.add({ type: 'math', text: tex });
  }

  #readElement(element: Element): void {
    const isShown = !this.view.hides(element);
    const formula = isShown || element.name === 'script' ? formulaOf(element) : undefined;
    if (formula) this.#addFormula(formula);
    if (formula || !isShown || SILENT_TAGS.has(element.name)) return;
    if (this.#isInNote && this.#footnotes.isBacklink(element)) return;
    const label = this.#footnotes.labelOf(element);
    const readBlock = PageReader.#BLOCKS.get(element.name);
    if (label !== undefined) this.#readNote(element, label);
    else if (readBlock) readBlock(this, element);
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

  #readContainer(element: Element): void {
    if (actsAsTable(element)) this.#readNested(element, readTable);
    else this.#readApart(element);
  }

  #readApart({ children }: Element): void {
    this.#endParagraph();
    this.#readAll(children);
    this.#endParagraph();
  }

  #readNested(element: Element, read: (element: Element, reader: Reader) => Block[]): void {
    if (this.#nesting < MAX_BLOCK_NESTING) this.#addNested(() => read(element, this));
    else this.#readApart(element);
  }

  #readHeading({ name, children }: Element): void {
    this.#addNested(() => asHeading(Number(name[1]), this.blocksOf(children)));
  }

  #readTerm(element: Element): void {
    this.#endParagraph();
    this.#readStyled(element, 'strong');
    this.#endParagraph();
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
    const isOnItsOwnLine = isStyledAsBlock(element);
    if (isOnItsOwnLine) this.#endParagraph();
    if (!this.#isInCode && standsApart(element)) this.#paragraph.space();
    const read = PageReader.#INLINES.get(element.name);
    if (read) read(this, element);
    else this.#readAll(element.children);
    if (element.name === 'button') this.#paragraph.space();
    if (isOnItsOwnLine) this.#endParagraph();
  }

  #readMarked({ children }: Element, mark: Mark): void {
    const isMarked = this.#paragraph.mark(mark);
    this.#readAll(children);
    if (isMarked) this.#paragraph.unmark();
  }

  #readStyled(element: Element, kind: Style): void {
    const { name, children, attribs } = element;
    // Only `em` and `strong` mean more when they nest.
    const isRedundant = this.#paragraph.has(kind) && name !== 'em' && name !== 'strong';
    const isCitation = kind === 'sup' && findElement(element, (child) => child.name === 'a');
    const isUndone = kind === 'strong' && /font-weight\s*:\s*(?:normal|400)/.test(attribs.style ?? '');
    if (isRedundant || isCitation || isUndone || this.#isInCode) this.#readAll(children);
    else this.#readMarked(element, { kind });
  }

  #readLink(element: Element): void {
    const label = this.#footnotes.referenceOf(element);
    if (label !== undefined) this.#paragraph.add({ type: 'noteReference', text: label });
    if (label !== undefined || isPermalink(element)) return;
    const { href, title } = element.attribs;
    const url = this.#paragraph.has('link') ? undefined : safeAddress(href, this.#document);
    if (url === undefined) this.#readAll(element.children);
    else if (isBlank(element, 'href') && !href?.startsWith('#'))
      this.#addEmptyLink(element, { kind: 'link', url, title });
    else this.#readMarked(element, { kind: 'link', url, title });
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

function readQuote(element: Element, reader: Reader): Block[] {
  const blocks = reader.blocksOf(element.children);
  return blocks.length > 0 || isBlank(element) ? [{ type: 'quote', blocks }] : [];
}
