import type { Element } from 'domhandler';
import { findElement, hasClass, parentElement, walk } from '../dom/nodes.js';
import { setOf } from '../dom/tags.js';
import { textOf } from '../dom/text.js';
import type { View } from '../view.js';

const MARKER = /^[[(]?((?:note )?\d{1,4}|[a-z]{1,2}|[*†‡]{1,3})[\])]?$/i;
const REFERENCE_CLASS = /footnote|fn-?ref|noteref/i;
const BACKLINK_CLASS = /back-?(?:ref|link)|footnote-back|reversefootnote|^label$/i;
const NOTE_CLASS = /note/i;
const NOTE_TAGS = setOf('aside dd div li p section');

/** A target with more text than this is a section of the page, not a note. */
const MAX_NOTE_LENGTH = 5000;

type Index = { targets: Map<string, Element>; order: Map<Element, number> };

/** Pairs footnote marks with the notes further down that they point at. */
export class Footnotes {
  readonly #view: View;
  readonly #labels = new Map<Element, string>();
  readonly #usedLabels = new Set<string>();
  readonly #sections = new Set<Element>();
  readonly #referenceIds = new Set<string | undefined>();
  readonly #targets = new Set<Element>();
  #index: Index | undefined;

  constructor(view: View) {
    this.#view = view;
  }

  /** The label of the note that a link refers to, if it is a footnote mark. */
  referenceOf(link: Element): string | undefined {
    const { href = '' } = link.attribs;
    if (!href.startsWith('#') || !looksLikeReference(link)) return undefined;
    const marker = MARKER.exec(textOf(link))?.[1];
    if (!marker) return undefined;
    this.#index ??= this.#buildIndex();
    const { targets, order } = this.#index;
    const target = targets.get(href.slice(1));
    const note = target && noteAround(target);
    if (!note || (order.get(note) ?? 0) <= (order.get(link) ?? 0) || !this.#isShort(note)) return undefined;
    this.#targets.add(target);
    for (const id of [link.attribs.id, link.attribs.name, parentElement(link)?.attribs.id])
      this.#referenceIds.add(id);
    return this.#labels.get(note) ?? this.#label(note, marker);
  }

  /** The label of an element that is a note already referred to. */
  labelOf(element: Element): string | undefined {
    return this.#labels.size > 0 ? this.#labels.get(element) : undefined;
  }

  /** Whether an element within a note only numbers it or leads back to its mark. */
  isBacklink(element: Element): boolean {
    const { href = '', role } = element.attribs;
    if (role === 'doc-backlink' || hasClass(element, BACKLINK_CLASS)) return true;
    if (href.startsWith('#') && this.#referenceIds.has(href.slice(1))) return true;
    return this.#targets.has(element) && MARKER.test(textOf(element));
  }

  #isShort(note: Element): boolean {
    if (this.#labels.has(note)) return true;
    if (!this.#sections.has(note) && textOf(note).length > MAX_NOTE_LENGTH) this.#sections.add(note);
    return !this.#sections.has(note);
  }

  #label(note: Element, marker: string): string {
    let label = /^[*†‡]/.test(marker) ? 'note' : marker.toLowerCase().replace(' ', '-');
    if (this.#usedLabels.has(label)) label += `-${this.#usedLabels.size + 1}`;
    this.#usedLabels.add(label);
    this.#labels.set(note, label);
    return label;
  }

  #buildIndex(): Index {
    const index: Index = { targets: new Map(), order: new Map() };
    const { root } = this.#view;
    if (!('children' in root)) return index;
    walk(root, (element) => {
      if (!this.#view.shows(element)) return false;
      index.order.set(element, index.order.size);
      const id = element.attribs.id ?? (element.name === 'a' ? element.attribs.name : undefined);
      if (id && !index.targets.has(id)) index.targets.set(id, element);
      return element.name !== 'pre';
    });
    return index;
  }
}

function looksLikeReference(link: Element): boolean {
  const { role, rel } = link.attribs;
  if (role === 'doc-noteref' || rel === 'footnote' || 'data-footnote-ref' in link.attribs) return true;
  if (hasClass(link, REFERENCE_CLASS) || parentElement(link)?.name === 'sup') return true;
  return findElement(link, ({ name }) => name === 'sup') !== undefined;
}

/** The target itself, or the block whose opening anchor it is. */
function noteAround(target: Element): Element | undefined {
  if (NOTE_TAGS.has(target.name)) return target;
  const parent = parentElement(target);
  const block = parent?.name === 'sup' ? parentElement(parent) : parent;
  if (!block || /^h\d$/.test(target.name)) return undefined;
  return block.name === 'p' || block.name === 'li' || (block.name === 'div' && hasClass(block, NOTE_CLASS))
    ? block
    : undefined;
}
