import { type ChildNode, Document, Element, type ParentNode } from 'domhandler';
import type { Warning } from '../core/index.js';
import type { HtmlDocument } from './document.js';
import { parseLikeBrowser } from './dom/browser-parser.js';
import { parseFast } from './dom/fast-parser.js';
import {
  append,
  findElement,
  findElements,
  isElement,
  parentElement,
  rawTextOf,
  setChildren,
  walk,
} from './dom/nodes.js';
import { selectAll } from './dom/selectors.js';
import { findMainContent } from './main-content/index.js';
import { HIDDEN_MARK, View } from './view.js';

export type SelectionOptions = {
  onlyMainContent: boolean;
  /** CSS selectors of the only elements to keep. They win over `onlyMainContent`. */
  includeTags?: readonly string[] | undefined;
  /** CSS selectors of elements to leave out. They win over `includeTags`. */
  excludeTags?: readonly string[] | undefined;
  /** Fingerprints of the blocks that most pages of the site share. */
  siteFurniture?: ReadonlySet<number> | undefined;
};

/** The part of a page that the options ask for. */
export function selectContent(
  document: HtmlDocument,
  options: SelectionOptions,
): { view: View; warnings: Warning[] } {
  const { onlyMainContent, includeTags = [], excludeTags = [], siteFurniture } = options;
  const { root, warnings } =
    includeTags.length + excludeTags.length > 0
      ? filteredTree(document, includeTags, excludeTags)
      : { root: document.root, warnings: [] };
  if (includeTags.length > 0 || !onlyMainContent || document.kind !== 'html')
    return { view: new View(root), warnings };
  const { url, metadata, jsonLd } = document;
  const main = findMainContent(root, { url, metadata, structured: { jsonLd }, siteFurniture });
  return { view: new View(main.root, main.omitted, main.revealed), warnings: main.warnings };
}

/** Builds a tree of its own, since the document's trees must not change. */
function filteredTree(
  document: HtmlDocument,
  includeTags: readonly string[],
  excludeTags: readonly string[],
): { root: Document; warnings: Warning[] } {
  const root = parseLikeBrowser(document.html);
  const matches = includeTags.map((selector) => selectAll(selector, root));
  const excluded = new Set<ChildNode>(excludeTags.flatMap((selector) => selectAll(selector, root)));
  const warnings = includeTags
    .filter((_, index) => matches[index]?.length === 0)
    .map((selector) => ({
      code: 'selector_unmatched',
      message: `includeTags: "${selector}" matches nothing on this page. Check the selector, or use the browser engine if a script adds the element.`,
    }));
  remove(root, excluded);
  parseNoscripts(root);
  return { root: includeTags.length > 0 ? gather(root, new Set(matches.flat())) : root, warnings };
}

/** An excluded cell is only emptied, so that its neighbours keep their columns. */
function remove(parent: ParentNode, excluded: ReadonlySet<ChildNode>): void {
  const isCell = (node: ChildNode): boolean => isElement(node) && (node.name === 'td' || node.name === 'th');
  setChildren(
    parent,
    parent.children.filter((node) => !excluded.has(node) || isCell(node)),
  );
  for (const child of parent.children.filter(isElement)) {
    if (excluded.has(child)) child.children = [];
    else remove(child, excluded);
  }
}

/** A browser leaves the content of `noscript` as text. */
function parseNoscripts(root: Document): void {
  for (const noscript of findElements(root, ({ name }) => name === 'noscript')) {
    const body = findElement(parseFast(`<body>${rawTextOf(noscript)}`), ({ name }) => name === 'body');
    setChildren(noscript, body?.children ?? []);
  }
}

/** The outermost matches in document order, each a block, with items and rows still in a list or table. */
function gather(root: Document, included: ReadonlySet<Element>): Document {
  const outermost: Element[] = [];
  walk(root, (element) => !(included.has(element) && outermost.push(element)));
  const gathered = new Document([]);
  const holders = new Map<Element | undefined, Element>();
  for (const element of outermost) {
    const owner = ownerOf(element);
    let holder = owner && holders.get(owner);
    if (!holder) {
      holder = new Element(owner?.name ?? 'div', {});
      holders.set(owner, holder);
      append(gathered, holder);
    }
    // What the user named is shown, hidden or not.
    for (const name of ['hidden', 'style', HIDDEN_MARK]) delete element.attribs[name];
    append(holder, element);
  }
  return gathered;
}

function ownerOf(element: Element): Element | undefined {
  const parent = parentElement(element);
  if (element.name === 'tr') return parent && parentElement(parent);
  if (element.name === 'code') return parent?.name === 'pre' ? parent : undefined;
  return /^(?:li|thead|tbody|tfoot)$/.test(element.name) ? parent : undefined;
}
