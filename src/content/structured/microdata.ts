import type { Document, Element } from 'domhandler';
import { lazy } from '../../core/index.js';
import { findElements, walk } from '../dom/nodes.js';
import { textOf } from '../dom/text.js';
import { MAX_MICRODATA_GROWTH, MAX_STRUCTURED_DEPTH } from '../limits.js';
import { Properties } from './properties.js';

export type MicrodataItem = {
  type?: string | string[];
  id?: string;
  /** The text of an item that has no properties. */
  value?: string;
  properties: Record<string, MicrodataValue | MicrodataValue[]>;
};
export type MicrodataValue = string | MicrodataItem;

export type Page = { root: Document; html: string; resolve(href: string): string | undefined };

const ADDRESS_ATTRIBUTES = new Map([
  ...['a', 'area', 'link'].map((name) => [name, 'href'] as const),
  ...['audio', 'embed', 'iframe', 'img', 'source', 'track', 'video'].map((name) => [name, 'src'] as const),
  ['object', 'data'],
]);

const VALUE_ATTRIBUTES = new Map([
  ['data', 'value'],
  ['input', 'value'],
  ['meter', 'value'],
  ['time', 'datetime'],
]);

/** The top-level items among a page's `itemscope` elements. */
export function readMicrodata(scopes: readonly Element[], page: Page): MicrodataItem[] {
  const reader = new ItemReader(page);
  const items = scopes
    .filter(({ attribs }) => attribs.itemprop === undefined)
    .map((scope) => reader.read(scope, []));
  // Pages often give `itemprop` to an item that belongs to no other, and it would be lost.
  for (const scope of scopes) if (!reader.seen.has(scope)) items.push(reader.read(scope, []));
  return items;
}

class ItemReader {
  readonly seen = new Set<Element>();
  readonly #page: Page;
  readonly #byId = lazy(() => {
    const elements = findElements(this.#page.root, ({ attribs }) => attribs.id !== undefined);
    return new Map(elements.reverse().map((element) => [element.attribs.id, element]));
  });
  #budget: number;

  constructor(page: Page) {
    this.#page = page;
    this.#budget = page.html.length * MAX_MICRODATA_GROWTH;
  }

  read(scope: Element, ancestors: readonly Element[]): MicrodataItem {
    this.seen.add(scope);
    const values = this.#valuesOf(scope, [...ancestors, scope]);
    const text = Object.keys(values).length === 0 && this.#budget > 0 ? this.#valueOf(scope) : '';
    this.#budget -= text.length;
    const types = wordsOf(scope.attribs.itemtype);
    const id = scope.attribs.itemid?.trim();
    return {
      ...(types.length > 0 && { type: types.length > 1 ? types : types[0] }),
      ...(id && { id: this.#page.resolve(id) ?? id }),
      ...(text && { value: text }),
      properties: values,
    };
  }

  #valuesOf(scope: Element, path: readonly Element[]): MicrodataItem['properties'] {
    const properties = new Properties<MicrodataValue>();
    for (const element of this.#propertiesOf(scope)) {
      const isItem = element.attribs.itemscope !== undefined;
      if (isItem && (path.includes(element) || path.length >= MAX_STRUCTURED_DEPTH)) continue;
      for (const name of new Set(wordsOf(element.attribs.itemprop))) {
        if (this.#budget <= 0) break;
        const value = isItem ? this.read(element, path) : this.#valueOf(element);
        this.#budget -= name.length + (typeof value === 'string' ? value.length : 0);
        properties.add(name, value);
      }
    }
    return properties.toObject();
  }

  #propertiesOf(scope: Element): Set<Element> {
    const found = new Set<Element>();
    const visit = (element: Element): boolean => {
      if (element.attribs.itemprop !== undefined) found.add(element);
      return --this.#budget > 0 && element.attribs.itemscope === undefined;
    };
    if (this.#budget > 0) walk(scope, visit);
    for (const id of this.#budget > 0 ? wordsOf(scope.attribs.itemref) : []) {
      const element = this.#byId().get(id);
      // A reference to an item that is nobody's property can only mean that item's own properties.
      if (element && this.#budget > 0 && (visit(element) || !found.has(element))) walk(element, visit);
    }
    return found;
  }

  #valueOf(element: Element): string {
    const { name, attribs } = element;
    const address = attribs[ADDRESS_ATTRIBUTES.get(name) ?? '']?.trim();
    if (address !== undefined && !(attribs.content && /^(?:data:|#?$)/.test(address)))
      return this.#page.resolve(address) ?? address;
    return (attribs.content ?? attribs[VALUE_ATTRIBUTES.get(name) ?? ''])?.trim() ?? textOf(element);
  }
}

function wordsOf(list: string | undefined): string[] {
  return list?.match(/\S+/g) ?? [];
}
