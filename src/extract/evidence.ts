import type { AnyNode, Element, ParentNode } from 'domhandler';
import { type HtmlDocument, isElement, textOf, walk } from '../content/index.js';
import { pointerTo, type Warning } from '../core/index.js';
import { MAX_QUOTE_LENGTH } from './limits.js';
import type { Recipe } from './recipe/schema.js';

/** Where on the page a value came from. */
export type Evidence = {
  /** False where the page did not give the value: it is null, or a default. */
  found: boolean;
  source: 'selector' | 'markup' | 'model';
  url: string;
  /** A CSS selector that matches only the element which holds the value. */
  selector?: string;
  /** The attribute that holds it, if it is not the element's text. */
  attribute?: string;
  /** The page's own words. */
  quote?: string;
};

export type Extraction = {
  data: unknown;
  /** By JSON Pointer into `data`. */
  evidence: Record<string, Evidence>;
  warnings: Warning[];
  /** With a `recipe_drift` warning: the recipe's next version, which suits this page. */
  mendedRecipe?: Recipe;
  /** From the `records` and `reviews` presets: where the list goes on. Absent on its last page. */
  nextPageUrl?: string;
};

/** A place in `browserRoot`. The quote is the node's text unless it is given. */
export type Place = { node?: AnyNode; attribute?: string; quote?: string };

const PLAIN_NAME = /^[a-z_][\w-]*$/i;

const selectors = new WeakMap<Element, string>();
const steps = new WeakMap<Element, string>();
const idCounts = new WeakMap<ParentNode, Map<string, number>>();

export function evidenceAt(
  document: HtmlDocument,
  { node, attribute, quote }: Place,
  source: Evidence['source'] = 'selector',
): Evidence {
  const evidence: Evidence = { found: true, source, url: document.url ?? '' };
  const element = node && (isElement(node) ? node : node.parent);
  if (element && isElement(element)) evidence.selector = uniqueSelector(element);
  if (attribute) evidence.attribute = attribute;
  const words = quote ?? (node && textOf(node));
  if (words) evidence.quote = words.slice(0, MAX_QUOTE_LENGTH).replace(/[\ud800-\udbff]$/, '');
  return evidence;
}

export function noEvidence(document: HtmlDocument, source: Evidence['source'] = 'selector'): Evidence {
  return { found: false, source, url: document.url ?? '' };
}

/** Records one piece of evidence for a value, and for everything inside it. */
export function attest(all: Record<string, Evidence>, pointer: string, value: unknown, one: Evidence): void {
  all[pointer] = one;
  if (typeof value !== 'object' || value === null) return;
  for (const [key, member] of Object.entries(value)) attest(all, pointerTo(pointer, key), member, one);
}

/** A CSS selector that matches this element and no other: a path from the nearest unique id. */
export function uniqueSelector(element: Element): string {
  let selector = selectors.get(element);
  if (selector) return selector;
  const { parent, attribs } = element;
  if (attribs.id && PLAIN_NAME.test(attribs.id) && idsOf(element).get(attribs.id) === 1) {
    selector = `#${attribs.id}`;
  } else if (parent && isElement(parent)) {
    if (!steps.has(element)) nameChildren(parent);
    selector = `${uniqueSelector(parent)} > ${steps.get(element)}`;
  } else {
    selector = element.name;
  }
  selectors.set(element, selector);
  return selector;
}

/** Names all of a parent's children at once, so that a long list costs one pass. */
function nameChildren(parent: Element): void {
  const children = parent.children.filter(isElement);
  const counts = new Map<string, number>();
  for (const { name } of children) counts.set(name, (counts.get(name) ?? 0) + 1);
  for (const [index, child] of children.entries()) {
    const tag = /^[a-z][a-z\d-]*$/.test(child.name) ? child.name : '';
    steps.set(child, tag && counts.get(tag) === 1 ? tag : `${tag}:nth-child(${index + 1})`);
  }
}

function idsOf(element: Element): Map<string, number> {
  let root: ParentNode = element;
  while (root.parent) root = root.parent;
  const known = idCounts.get(root);
  if (known) return known;
  const counts = new Map<string, number>();
  walk(root, ({ attribs: { id } }) => {
    if (id) counts.set(id, (counts.get(id) ?? 0) + 1);
  });
  idCounts.set(root, counts);
  return counts;
}
