import type { Element } from 'domhandler';
import { MAX_DEPTH } from '../limits.js';
import { append, detachLast, isText, setChildren } from './nodes.js';
import { ANY_ATTRIBUTE, ScannedDocument, ScannedElement, ScannedText } from './scanned.js';
import { ITEM_SCOPES, NO_SCOPES, PARAGRAPH_SCOPES, SCOPES, TABLE_SCOPES, Tag } from './tag-rules.js';
import { HEADINGS, setOf } from './tags.js';

const TABLE_SECTIONS = setOf('tbody tfoot thead');

/** How many blocks a misplaced `</a>` or `</b>` is mended across; browsers stop at the same number. */
const MAX_MENDED_BLOCKS = 8;

/**
 * Builds `html`, `head` and `body` from tags in any order. It keeps the browser's rules that decide where
 * content ends up (implied end tags, scopes, misnested formatting) and leaves out the costly rest.
 */
export class TreeBuilder {
  readonly document = new ScannedDocument([]);
  readonly #html = new ScannedElement('html');
  readonly #head = new ScannedElement('head');
  readonly #body = new ScannedElement('body');
  readonly #tags = new Map<string, Tag>();
  readonly #paragraph = this.tagNamed('p');
  readonly #foreignObject = this.tagNamed('foreignobject');
  readonly #mathText = this.tagNamed('mtext');
  /** The open elements, from `head` or `body` down, and the tags of all but that first one. */
  readonly #stack: Element[] = [this.#head];
  readonly #openTags: Tag[] = [];
  #current: Element = this.#head;
  #foreignDepth = 0;

  constructor() {
    append(this.document, this.#html);
    setChildren(this.#html, [this.#head, this.#body]);
  }

  /** Within SVG or MathML, where `<x/>` closes itself and no element holds raw text. */
  get isInForeign(): boolean {
    return this.#foreignDepth > 0 && this.#foreignObject.open + this.#mathText.open === 0;
  }

  /** The tag that the next end tag most likely has. */
  get innermost(): Tag | undefined {
    return this.#stack.length > 1 ? this.#openTags[this.#stack.length - 2] : undefined;
  }

  tagNamed(name: string): Tag {
    return this.#tags.get(name) ?? this.#addTag(name);
  }

  #addTag(name: string): Tag {
    const tag = new Tag(name);
    this.#tags.set(name, tag);
    this.document.byName.set(name, tag.elements);
    return tag;
  }

  text(data: string): void {
    if (this.#current === this.#head) {
      if (data.trim() === '') return;
      this.#enterBody();
    }
    const parent = this.#current;
    const last = parent.lastChild;
    if (last && isText(last)) last.data += data;
    else append(parent, new ScannedText(!last && parent.name === 'pre' ? data.replace(/^\r?\n/, '') : data));
  }

  startTag(tag: Tag, element: ScannedElement, isSelfClosing: boolean): void {
    const { name } = tag;
    if (this.#current === this.#head && !tag.belongsInHead) this.#enterBody();
    if (name === 'html' || name === 'body') {
      addAttributes(name === 'html' ? this.#html : this.#body, element);
    } else if (name !== 'head' && !(name === 'form' && tag.open > 0)) {
      this.#closeImplied(tag);
      this.#push(tag, element);
      if (tag.isVoid || (isSelfClosing && this.isInForeign)) this.#pop();
    }
  }

  endTag(tag: Tag): void {
    const closesCurrent = tag === this.innermost;
    if (tag.closedEarly > 0 && !(closesCurrent && this.#stack.length >= MAX_DEPTH)) tag.closedEarly--;
    else if (closesCurrent) this.#pop();
    else this.#closeDistant(tag);
  }

  #closeDistant(tag: Tag): void {
    const { name } = tag;
    if (name === 'br') this.startTag(tag, new ScannedElement('br'), false);
    else if (name === 'p') this.#closeParagraph();
    else if (name === 'head' && this.#stack[0] === this.#head) this.#popTo(1);
    else if (tag.isHeading) this.#closeEach([...HEADINGS], SCOPES);
    else if (name === 'table' || tag.isTablePart) this.#close(tag, TABLE_SCOPES);
    else if (name === 'template' || name === 'noscript' || name === 'svg') this.#close(tag, NO_SCOPES);
    else if (name === 'li') this.#close(tag, ITEM_SCOPES);
    else if (tag.isBlock || name === 'button' || name === 'select') this.#close(tag, SCOPES);
    else this.#closeInline(tag);
  }

  #enterBody(): void {
    this.#stack[0] = this.#body;
    this.#current = this.#body;
  }

  #closeImplied(tag: Tag): void {
    if (tag.leavesForeign) while (this.isInForeign) this.#pop();
    if (tag.isTablePart) {
      this.#prepareTablePart(tag.name);
      return;
    }
    if (tag.name === 'a' && tag.open > 0) this.#closeInline(tag);
    if (tag.closes) this.#closeEach(tag.closes.names, tag.closes.scopes);
    if (!tag.isBlock) return;
    // A browser would close the paragraph and open the link again inside the block; nesting has the same effect.
    if (tag === this.#paragraph || this.#current.name !== 'a') this.#close(this.#paragraph, PARAGRAPH_SCOPES);
    if (tag.isHeading && this.innermost?.isHeading) this.#pop();
  }

  #prepareTablePart(name: string): void {
    const table = this.#find(this.tagNamed('table'), TABLE_SCOPES);
    if (table < 0) return;
    const isCell = name === 'td' || name === 'th';
    if (!isCell && name !== 'tr') {
      this.#popTo(table + 1);
      return;
    }
    this.#keepOrOpen(table + 1, TABLE_SECTIONS.has(this.#stack[table + 1]?.name ?? ''), 'tbody');
    if (isCell) this.#keepOrOpen(table + 2, this.#stack[table + 2]?.name === 'tr', 'tr');
    this.#popTo(isCell ? table + 3 : table + 2);
  }

  #keepOrOpen(depth: number, isOpen: boolean, name: string): void {
    if (isOpen) return;
    this.#popTo(depth);
    this.#push(this.tagNamed(name), new ScannedElement(name));
  }

  /** A `</p>` with no paragraph open makes an empty one, which still breaks the line. */
  #closeParagraph(): void {
    if (this.#close(this.#paragraph, PARAGRAPH_SCOPES) || this.#current === this.#head) return;
    append(this.#current, new ScannedElement('p'));
  }

  /** Blocks that are still open inside an inline element stay open. */
  #closeInline(tag: Tag): void {
    for (let mended = 0; mended < MAX_MENDED_BLOCKS; mended++) {
      const depth = this.#find(tag, SCOPES);
      if (depth < 0) return;
      const blockDepth = 1 + this.#openTags.findIndex(({ isBlock }, at) => at >= depth && isBlock);
      if (blockDepth === 0) this.#popTo(depth);
      if (blockDepth === 0 || !tag.isFormatting) return;
      this.#liftBlock(depth, blockDepth);
    }
  }

  /** Turns `<b>1<p>2` into `<b>1</b><p><b>2`. */
  #liftBlock(inlineDepth: number, blockDepth: number): void {
    const inline = this.#stack[inlineDepth];
    const [block, ...inside] = this.#stack.slice(blockDepth);
    if (!inline || !block) return;
    this.#popTo(inlineDepth);
    detachLast(block.parent);
    if (inline.children.length === 0) detachLast(inline.parent);
    append(this.#current, block);
    const copy = new ScannedElement(inline.name);
    addAttributes(copy, inline);
    setChildren(copy, block.children);
    setChildren(block, [copy]);
    for (const element of [block, copy, ...inside]) this.#enter(this.tagNamed(element.name), element);
  }

  #closeEach(names: readonly string[], scopes: ReadonlySet<string>): void {
    names.forEach((name) => {
      this.#close(this.tagNamed(name), scopes);
    });
  }

  #close(tag: Tag, scopes: ReadonlySet<string>): boolean {
    const depth = this.#find(tag, scopes);
    if (depth > 0) this.#popTo(depth);
    return depth > 0;
  }

  #find(tag: Tag, scopes: ReadonlySet<string>): number {
    if (tag.open === 0) return -1;
    for (let depth = this.#stack.length - 1; depth > 0; depth--) {
      const open = this.#stack[depth]?.name ?? '';
      if (open === tag.name) return depth;
      if (scopes.has(open)) break;
    }
    return -1;
  }

  #push(tag: Tag, element: Element): void {
    const { innermost } = this;
    if (innermost && this.#stack.length >= MAX_DEPTH) {
      innermost.closedEarly++;
      this.#pop();
    }
    tag.elements.push(element);
    append(this.#current, element);
    this.#enter(tag, element);
  }

  #enter(tag: Tag, element: Element): void {
    this.#stack.push(element);
    this.#openTags.push(tag);
    this.#current = element;
    tag.open++;
    if (tag.entersForeign) this.#foreignDepth++;
  }

  #pop(): void {
    const tag = this.#openTags.pop();
    if (!tag) return;
    tag.open--;
    if (tag.entersForeign) this.#foreignDepth--;
    this.#stack.pop();
    this.#current = this.#stack[this.#stack.length - 1] ?? this.#body;
  }

  #popTo(depth: number): void {
    while (this.#stack.length > depth) this.#pop();
  }
}

function addAttributes(element: ScannedElement, { attribs }: Element): void {
  for (const key in attribs) element.attribs[key] ??= attribs[key] ?? '';
  element.attributeBits = ANY_ATTRIBUTE;
}
