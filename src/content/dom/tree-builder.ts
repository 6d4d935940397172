import { Document, Element, Text } from 'domhandler';
import { MAX_DEPTH } from '../limits.js';
import { append, detachLast, isText, setChildren } from './nodes.js';
import { BLOCK_TAGS, HEADINGS, setOf, VOID_TAGS } from './tags.js';

type Attributes = Record<string, string>;

const HEAD_TAGS = setOf('base basefont bgsound link meta noframes noscript script style template title');
const FORMATTING_TAGS = setOf('a b big code em font i nobr s small strike strong tt u');
const TABLE_SECTIONS = setOf('tbody tfoot thead');
const TABLE_PARTS = setOf('caption col colgroup tbody td tfoot th thead tr');
const LEAVES_FOREIGN = setOf(`
  b big blockquote br center code dd div dl dt em h1 h2 h3 h4 h5 h6 hr i img li ol p pre small span strong
  sub sup table u ul`);

/** An end tag does not reach past these. */
const SCOPES = setOf('caption foreignobject noscript object table td template th');
const TABLE_SCOPES = setOf('noscript table template');
const PARAGRAPH_SCOPES = new Set([...SCOPES, 'button']);
const ITEM_SCOPES = new Set([...SCOPES, 'dl', 'menu', 'ol', 'ul']);
const NO_SCOPES = setOf('#none');

/** What a start tag closes, if it is open within the scope. */
const CLOSES = new Map<string, { names: string[]; scopes: ReadonlySet<string> }>([
  ['li', { names: ['li'], scopes: ITEM_SCOPES }],
  ['dd', { names: ['dd', 'dt'], scopes: ITEM_SCOPES }],
  ['dt', { names: ['dd', 'dt'], scopes: ITEM_SCOPES }],
  ['option', { names: ['option'], scopes: SCOPES }],
  ['optgroup', { names: ['option', 'optgroup'], scopes: SCOPES }],
  ['button', { names: ['button'], scopes: SCOPES }],
  ['input', { names: ['select'], scopes: SCOPES }],
  ['select', { names: ['select'], scopes: SCOPES }],
  ['rt', { names: ['rp', 'rt'], scopes: SCOPES }],
  ['rp', { names: ['rp', 'rt'], scopes: SCOPES }],
]);

/** How many blocks a misplaced `</a>` or `</b>` is mended across; browsers stop at the same number. */
const MAX_MENDED_BLOCKS = 8;

/**
 * Builds `html`, `head` and `body` from tags in any order. It keeps the browser's rules that decide where
 * content ends up (implied end tags, scopes, misnested formatting) and leaves out the costly rest.
 */
export class TreeBuilder {
  readonly document = new Document([]);
  readonly #html = new Element('html', {});
  readonly #head = new Element('head', {});
  readonly #body = new Element('body', {});
  /** The open elements, from `head` or `body` down. */
  readonly #stack: Element[] = [this.#head];
  #current = this.#head;
  /** How many of each name are open, which spares most searches of the stack. */
  readonly #open = new Map<string, number>();
  /** How many of each name the depth limit closed early, whose end tags are still to come. */
  readonly #closedEarly = new Map<string, number>();
  #foreignDepth = 0;

  constructor() {
    append(this.document, this.#html);
    setChildren(this.#html, [this.#head, this.#body]);
  }

  /** Within SVG or MathML, where `<x/>` closes itself and no element holds raw text. */
  get isInForeign(): boolean {
    return this.#foreignDepth > 0 && !this.#open.get('foreignobject') && !this.#open.get('mtext');
  }

  get hasTemplate(): boolean {
    return this.#open.has('template');
  }

  text(data: string): void {
    if (this.#current === this.#head) {
      if (data.trim() === '') return;
      this.#enterBody();
    }
    const last = this.#current.children.at(-1);
    if (last && isText(last)) last.data += data;
    else
      append(
        this.#current,
        new Text(!last && this.#current.name === 'pre' ? data.replace(/^\r?\n/, '') : data),
      );
  }

  startTag(name: string, attributes: Attributes, isSelfClosing: boolean): void {
    if (this.#current === this.#head && !HEAD_TAGS.has(name) && name !== 'html' && name !== 'head') {
      this.#enterBody();
    }
    if (name === 'html' || name === 'body') {
      const element = name === 'html' ? this.#html : this.#body;
      for (const key in attributes) element.attribs[key] ??= attributes[key] ?? '';
    } else if (name !== 'head' && !(name === 'form' && this.#open.get('form'))) {
      this.#closeImplied(name);
      this.#push(name === 'image' && !this.isInForeign ? 'img' : name, attributes);
      if (VOID_TAGS.has(this.#current.name) || (isSelfClosing && this.isInForeign)) this.#pop();
    }
  }

  endTag(name: string): void {
    const owed = this.#closedEarly.size > 0 ? this.#closedEarly.get(name) : 0;
    const closesCurrent = name === this.#current.name && this.#stack.length > 1;
    if (owed && !(closesCurrent && this.#stack.length >= MAX_DEPTH)) this.#closedEarly.set(name, owed - 1);
    else if (closesCurrent) this.#pop();
    else this.#closeDistant(name);
  }

  #closeDistant(name: string): void {
    if (name === 'br') this.startTag('br', {}, false);
    else if (name === 'p') this.#closeParagraph();
    else if (name === 'head' && this.#stack[0] === this.#head) this.#popTo(1);
    else if (HEADINGS.has(name)) for (const heading of HEADINGS) this.#close(heading, SCOPES);
    else if (name === 'table' || TABLE_PARTS.has(name)) this.#close(name, TABLE_SCOPES);
    else if (name === 'template' || name === 'noscript' || name === 'svg') this.#close(name, NO_SCOPES);
    else if (name === 'li') this.#close(name, ITEM_SCOPES);
    else if (BLOCK_TAGS.has(name) || name === 'button' || name === 'select') this.#close(name, SCOPES);
    else this.#closeInline(name);
  }

  #enterBody(): void {
    this.#stack[0] = this.#body;
    this.#current = this.#body;
  }

  #closeImplied(name: string): void {
    if (this.#foreignDepth > 0 && LEAVES_FOREIGN.has(name)) while (this.isInForeign) this.#pop();
    if (TABLE_PARTS.has(name)) {
      this.#prepareTablePart(name);
      return;
    }
    if (name === 'a') this.#closeInline('a');
    const rule = CLOSES.get(name);
    if (rule) for (const closed of rule.names) this.#close(closed, rule.scopes);
    if (!BLOCK_TAGS.has(name)) return;
    // A browser would close the paragraph and open the link again inside the block; nesting has the same effect.
    if (name === 'p' || this.#current.name !== 'a') this.#close('p', PARAGRAPH_SCOPES);
    if (HEADINGS.has(name) && HEADINGS.has(this.#current.name)) this.#pop();
  }

  #prepareTablePart(name: string): void {
    const table = this.#find('table', TABLE_SCOPES);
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
    this.#push(name, {});
  }

  /** A `</p>` with no paragraph open makes an empty one, which still breaks the line. */
  #closeParagraph(): void {
    if (this.#close('p', PARAGRAPH_SCOPES) || this.#current === this.#head) return;
    append(this.#current, new Element('p', {}));
  }

  /** Blocks that are still open inside an inline element stay open. */
  #closeInline(name: string): void {
    for (let mended = 0; mended < MAX_MENDED_BLOCKS; mended++) {
      const depth = this.#find(name, SCOPES);
      if (depth < 0) return;
      const blockDepth = this.#stack.findIndex((element, at) => at > depth && BLOCK_TAGS.has(element.name));
      if (blockDepth < 0) this.#popTo(depth);
      if (blockDepth < 0 || !FORMATTING_TAGS.has(name)) return;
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
    const copy = new Element(inline.name, inline.attribs);
    setChildren(copy, block.children);
    setChildren(block, [copy]);
    for (const element of [block, copy, ...inside]) this.#enter(element);
  }

  #close(name: string, scopes: ReadonlySet<string>): boolean {
    const depth = this.#find(name, scopes);
    if (depth > 0) this.#popTo(depth);
    return depth > 0;
  }

  #find(name: string, scopes: ReadonlySet<string>): number {
    if (!this.#open.get(name)) return -1;
    for (let depth = this.#stack.length - 1; depth > 0; depth--) {
      const open = this.#stack[depth]?.name ?? '';
      if (open === name) return depth;
      if (scopes.has(open)) break;
    }
    return -1;
  }

  #push(name: string, attributes: Attributes): void {
    if (this.#stack.length >= MAX_DEPTH) {
      this.#closedEarly.set(this.#current.name, (this.#closedEarly.get(this.#current.name) ?? 0) + 1);
      this.#pop();
    }
    const element = new Element(name, attributes);
    append(this.#current, element);
    this.#enter(element);
  }

  #enter(element: Element): void {
    this.#stack.push(element);
    this.#current = element;
    this.#count(element.name, 1);
  }

  #pop(): void {
    this.#count(this.#current.name, -1);
    this.#stack.pop();
    this.#current = this.#stack.at(-1) ?? this.#body;
  }

  #popTo(depth: number): void {
    while (this.#stack.length > depth) this.#pop();
  }

  #count(name: string, change: number): void {
    this.#open.set(name, (this.#open.get(name) ?? 0) + change);
    if (name === 'svg' || name === 'math') this.#foreignDepth += change;
  }
}
