import type { Document, Element, ParentNode } from 'domhandler';
import { collapseSpaces, type HtmlDocument, isElement, isHidden, isText } from '../../content/index.js';
import { languageOf } from '../language.js';
import type { Finding } from './finding.js';
import { splitName } from './words.js';

/** One text node that is not blank. */
export type Run = { text: string; box: Box; index: number; offset: number };

const NO_TEXT = /^(?:script|style|template|head|svg|iframe|select|textarea|datalist|noframes)$/;
const NAMING = ['class', 'id', 'itemprop', 'data-testid', 'data-test', 'data-qa', 'data-price-type'];

/** An element, with where its text stands in the page's. */
export class Box {
  readonly element: Element;
  readonly parent: Box | undefined;
  readonly children: Box[] = [];
  readonly isHidden: boolean;
  /** Its runs are those from `start` up to `end`. */
  readonly start: number;
  end: number;
  /** The characters of the page's text before it, and within it. */
  readonly offset: number;
  length = 0;
  #names: string | undefined;

  constructor(element: Element, parent: Box | undefined, start: number, offset: number) {
    this.element = element;
    this.parent = parent;
    this.isHidden = parent?.isHidden || isHidden(element) || 'data-gannet-hidden' in element.attribs;
    this.start = start;
    this.end = start;
    this.offset = offset;
  }

  get tag(): string {
    return this.element.name;
  }

  /** The words of its classes, id and the like, in lower case. */
  get names(): string {
    this.#names ??= splitName(NAMING.flatMap((name) => this.element.attribs[name] ?? []).join(' '));
    return this.#names;
  }

  /** Itself and its ancestors, nearest first. */
  lineage(levels = Number.POSITIVE_INFINITY): Box[] {
    const boxes: Box[] = [];
    for (let box: Box | undefined = this; box && boxes.length < levels; box = box.parent) boxes.push(box);
    return boxes;
  }

  /** The first box that passes a test, among itself and those within it. */
  find(test: (box: Box) => boolean): Box | undefined {
    if (test(this)) return this;
    for (const child of this.children) {
      const found = child.find(test);
      if (found) return found;
    }
    return undefined;
  }

  /** Whether the text of `other` is part of its own. */
  holds(other: Box): boolean {
    return this.start <= other.start && other.end <= this.end && this.length > 0;
  }
}

/** A page as presets read it: its boxes and runs of text in order, its meta tags and its scripts. */
export class PageView {
  readonly document: HtmlDocument;
  readonly root: Document;
  readonly boxes: Box[] = [];
  readonly runs: Run[] = [];
  readonly scripts: Element[] = [];
  /** `link` elements. */
  readonly links: Element[] = [];
  /** The page's language, with the country of its domain where it declares no region. */
  readonly language: string | undefined;
  readonly #metas: Element[] = [];
  readonly #boxes = new Map<ParentNode, Box>();
  #length = 0;

  constructor(document: HtmlDocument, root = document.browserRoot) {
    this.document = document;
    this.root = root;
    const language = languageOf(document);
    const country = /\.([a-z]{2})$/.exec(URL.parse(document.url ?? '')?.hostname ?? '')?.[1];
    const isBare = language?.length === 2 && country && !/^(?:co|io|ai|me|tv)$/.test(country);
    this.language = isBare ? `${language}-${country}` : language;
    this.#read(root, undefined, true);
  }

  boxOf(element: ParentNode): Box | undefined {
    return this.#boxes.get(element);
  }

  /** All of a box's text, also what is hidden, with a space between runs. */
  textOf({ start, end }: Box): string {
    return this.runs
      .slice(start, end)
      .map(({ text }) => text)
      .join(' ');
  }

  /** The content of the meta tags with these names or properties, in the order of the names. */
  metas(...names: string[]): Finding[] {
    const keyOf = ({ attribs }: Element): string => attribs.property ?? attribs.name ?? '';
    return names
      .flatMap((name) => this.#metas.filter((meta) => keyOf(meta).toLowerCase() === name))
      .map((meta) => attributeFinding(meta, 'content', 'markup'))
      .filter(({ value }) => value);
  }

  /** Where an address leads, if it is to a web page or file. With no base, a relative one stays as written. */
  resolve(href: string | undefined): string | undefined {
    const written = href?.trim();
    if (!written || written.startsWith('#')) return undefined;
    const url = this.document.resolve(written) ?? written;
    return /^(?!https?:)[a-z][a-z\d+.-]*:/i.test(url) ? undefined : url;
  }

  #read(node: ParentNode, parent: Box | undefined, hasText: boolean): void {
    for (const child of node.children) {
      if (isElement(child)) this.#readElement(child, parent, hasText);
      const text =
        hasText && isText(child) && collapseSpaces(child.data.replace(/[\u200b\u200e\u200f]/g, ''));
      if (!text || !parent) continue;
      this.runs.push({ text, box: parent, index: this.runs.length, offset: this.#length });
      this.#length += text.length;
    }
  }

  #readElement(element: Element, parent: Box | undefined, hasText: boolean): void {
    if (element.name === 'script') this.scripts.push(element);
    if (element.name === 'meta') this.#metas.push(element);
    if (element.name === 'link') this.links.push(element);
    const box = new Box(element, parent, this.runs.length, this.#length);
    this.boxes.push(box);
    this.#boxes.set(element, box);
    parent?.children.push(box);
    // In a browser's tree, all that `noscript` holds is markup as text.
    const isRaw = element.name === 'noscript' && !element.children.some(isElement);
    this.#read(element, box, hasText && !isRaw && !NO_TEXT.test(element.name));
    box.end = this.runs.length;
    box.length = this.#length - box.offset;
  }
}

export function attributeFinding(element: Element, attribute: string, source: Finding['source']): Finding {
  const value = collapseSpaces(element.attribs[attribute] ?? '');
  return { value, source, node: element, attribute, quote: value };
}

/** A value that a reader sees in a box. */
export function shown<T>(value: T, box: Box, quote?: string): Finding<T> {
  return { value, source: 'selector', node: box.element, quote };
}
