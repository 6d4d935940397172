import type { Element, ParentNode } from 'domhandler';
import {
  BLOCK_TAGS,
  compileMatcher,
  type HtmlDocument,
  isElement,
  isHidden,
  isText,
} from '../../content/index.js';
import type { Span } from '../values/index.js';

/** A stretch of a page: a span of its text, and the elements from `index` to `last` in document order. */
export type Scope = Span & { index: number; last: number };

/** An element, as the scope that it covers. */
export type Box = Scope & { element: Element; parent: Box | undefined };

/** A text node, or a part of one that wide space sets apart. */
export type Run = Span & { box: Box };

const MAX_MATCHERS_KEPT = 5000;
const BREAKS = new Set([...BLOCK_TAGS, 'br', 'option', 'title']);
const UNREAD = new Set(['noscript', 'svg', 'textarea']);
const UNTIDY = /[^\S ]\s*| \s+/g;
const WIDE_SPACE = /\u00a0\s+|\s+\u00a0/;

const pages = new WeakMap<HtmlDocument, PageText>();
const matchers = new Map<string, { tag: string | undefined; test: (element: Element) => boolean }>();

/**
 * A page's text as one string, a line for each block or `br`, with the place of every element in it.
 * Searching this finds what a reader sees, wherever tags happen to divide it.
 */
export class PageText {
  readonly document: HtmlDocument;
  readonly boxes: Box[] = [];
  readonly runs: Run[] = [];
  /** The whole page. */
  readonly scope: Scope;
  text = '';
  readonly #byTag = new Map<string, Box[]>();
  readonly #selected = new Map<string, Box[]>();
  #struck: Box[] | undefined;
  #gap = '';

  private constructor(document: HtmlDocument) {
    this.document = document;
    this.#addChildren(document.browserRoot, undefined, true);
    this.scope = { start: 0, end: this.text.length, index: 0, last: this.boxes.length - 1 };
  }

  static of(document: HtmlDocument): PageText {
    const page = pages.get(document) ?? new PageText(document);
    pages.set(document, page);
    return page;
  }

  /** A span's text on one line. */
  read({ start, end }: Span): string {
    return this.text.slice(start, end).replaceAll('\n', ' ');
  }

  /** The matches of a CSS selector in a scope, whose own element counts. */
  select(selector: string, scope: Scope = this.scope): Box[] {
    let boxes = this.#selected.get(selector);
    if (!boxes) {
      const { tag, test } = matcherOf(selector);
      boxes = (tag ? (this.#byTag.get(tag) ?? []) : this.boxes).filter((box) => test(box.element));
      this.#selected.set(selector, boxes);
    }
    if (scope === this.scope) return boxes;
    const from = firstIndex(boxes, (box) => box.index >= scope.index);
    return boxes.slice(
      from,
      firstIndex(boxes, (box) => box.index > scope.last),
    );
  }

  /** The elements whose text is struck out, in document order. */
  get struck(): Box[] {
    this.#struck ??= ['s', 'strike', 'del']
      .flatMap((tag) => this.#byTag.get(tag) ?? [])
      .sort((a, b) => a.index - b.index);
    return this.#struck;
  }

  /** The runs that overlap a span. */
  runsIn({ start, end }: Span): Run[] {
    const from = firstIndex(this.runs, (run) => run.end > start);
    return this.runs.slice(
      from,
      firstIndex(this.runs, (run) => run.start >= end),
    );
  }

  /** The run that holds an offset, or else the next one. */
  runAt(offset: number): Run | undefined {
    return this.runs[firstIndex(this.runs, (run) => run.end > offset)];
  }

  /** The smallest element that holds all of a span. */
  boxAround({ start, end }: Span): Box | undefined {
    let box = this.runAt(start)?.box;
    while (box && box.end < end) box = box.parent;
    return box;
  }

  linesIn({ start, end }: Span): Span[] {
    const lines: Span[] = [];
    for (let from = start; from < end; ) {
      const lineEnd = this.text.indexOf('\n', from);
      const to = lineEnd < 0 ? end : Math.min(lineEnd, end);
      if (to > from) lines.push({ start: from, end: to });
      from = to + 1;
    }
    return lines;
  }

  childrenOf(parent: Box): Box[] {
    const children: Box[] = [];
    for (
      let child = this.boxes[parent.index + 1];
      child?.parent === parent;
      child = this.boxes[child.last + 1]
    ) {
      children.push(child);
    }
    return children;
  }

  #addChildren(node: ParentNode, box: Box | undefined, isRead: boolean): void {
    for (const child of node.children) {
      if (isElement(child)) this.#addElement(child, box, isRead);
      else if (isRead && box && isText(child)) this.#addText(child.data, box);
    }
  }

  #addElement(element: Element, parent: Box | undefined, isInRead: boolean): void {
    const { name } = element;
    const box: Box = { element, parent, start: 0, end: 0, index: this.boxes.length, last: 0 };
    this.boxes.push(box);
    const namesakes = this.#byTag.get(name);
    if (namesakes) namesakes.push(box);
    else this.#byTag.set(name, [box]);

    // A hidden block is usually a tab that a click opens, and people take values from those.
    const breaks = BREAKS.has(name);
    const isRead = isInRead && (breaks || name === 'head' || !(UNREAD.has(name) || isHidden(element)));
    const firstRun = this.runs.length;
    if (breaks && isRead) this.#gap = '\n';
    if (name === 'sup' && this.#isCents(element)) this.#gap = '.';
    this.#addChildren(element, box, isRead);
    if (breaks && isRead) this.#gap = '\n';
    box.end = this.text.length;
    box.start = firstRun < this.runs.length ? (this.runs[firstRun] as Run).start : box.end;
    box.last = this.boxes.length - 1;
  }

  #addText(data: string, box: Box): void {
    const words = data.trim();
    if (words === '' || data.charCodeAt(0) !== words.charCodeAt(0)) this.#gap ||= ' ';
    if (words === '') return;
    if (!words.includes('\u00a0')) this.#addRun(words.replace(UNTIDY, ' '), box);
    else {
      for (const [index, part] of words.split(WIDE_SPACE).entries()) {
        if (index > 0) this.#gap = ' ';
        this.#addRun(part.replace(UNTIDY, ' ').trim(), box);
      }
    }
    if (data.charCodeAt(data.length - 1) !== words.charCodeAt(words.length - 1)) this.#gap = ' ';
  }

  #addRun(words: string, box: Box): void {
    const gap = this.runs.length > 0 ? this.#gap : '';
    const start = this.text.length + gap.length;
    this.text += gap + words;
    this.runs.push({ start, end: this.text.length, box });
    this.#gap = '';
  }

  /** Shops write 12.99 as `$12<sup>99</sup>`. */
  #isCents({ firstChild, prev }: Element): boolean {
    if (!firstChild || !isText(firstChild) || !/^\d\d$/.test(firstChild.data)) return false;
    return prev !== null && isText(prev) && /[$€£] ?[\d,]+$/.test(prev.data);
  }
}

export function matches(box: Box, selector: string): boolean {
  return matcherOf(selector).test(box.element);
}

export function contains(outer: Span, inner: Span): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

/** A box and those around it, innermost first. */
export function lineageOf(box: Box | undefined): Box[] {
  const lineage: Box[] = [];
  for (let next = box; next; next = next.parent) lineage.push(next);
  return lineage;
}

/** Bisects a list in which `test` is false up to some point, and true from there on. */
export function firstIndex<T>(list: readonly T[], test: (item: T) => boolean): number {
  let [low, high] = [0, list.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (test(list[middle] as T)) high = middle;
    else low = middle + 1;
  }
  return low;
}

function matcherOf(selector: string): { tag: string | undefined; test: (element: Element) => boolean } {
  let matcher = matchers.get(selector);
  if (!matcher) {
    if (matchers.size >= MAX_MATCHERS_KEPT) matchers.clear();
    matcher = { tag: lastTagOf(selector), test: compileMatcher(selector) };
    matchers.set(selector, matcher);
  }
  return matcher;
}

/** The tag that a plain selector's last step asks for, so that only such elements need testing. */
function lastTagOf(selector: string): string | undefined {
  const bare = selector.replace(/"[^"]*"/g, '').replace(/\[[^\]]*\]|\([^()]*\)/g, '');
  if (/[,()'\\|]/.test(bare)) return undefined;
  return /^[a-z][a-z\d-]*(?=$|[.#:])/.exec(bare.split(/[\s>+~]/).at(-1) ?? '')?.[0];
}
