import type { Element } from 'domhandler';
import { textOf } from '../../../content/index.js';
import type { Finding } from '../finding.js';
import { MAX_THINGS } from '../limits.js';
import { attributeFinding, type Box, type PageView } from '../page-view.js';
import { Thing } from './thing.js';

/** Of these, the text is wanted even where a page puts them on a link. */
const WORDED = /^(?:name|brand|author|manufacturer|headline|price|sku)$/;
const VALUE_ATTRIBUTES = ['content', 'datetime', 'src', 'href', 'value'];

/** Every item of a page's microdata and RDFa, with the element of each value. */
export function inlineThings(page: PageView): Thing[] {
  const things = new Map<Box, Thing>();
  const referrers = new Map<string | undefined, Thing>();
  for (const box of page.boxes) {
    const { itemscope, itemtype, itemref, itemid, typeof: rdfaType, resource } = box.element.attribs;
    if ((itemscope ?? itemtype ?? rdfaType) === undefined || things.size >= MAX_THINGS) continue;
    const thing = new Thing(wordsOf(itemtype ?? rdfaType), box.element, itemid ?? resource);
    things.set(box, thing);
    for (const id of wordsOf(itemref)) referrers.set(id, thing);
  }
  if (things.size === 0) return [];

  for (const box of page.boxes) {
    const names = wordsOf(box.element.attribs.itemprop ?? box.element.attribs.property);
    if (names.length === 0 || /^(?:og|fb|twitter):/.test(names[0] ?? '')) continue;
    const owner = box
      .lineage()
      .map((around) => (around !== box && things.get(around)) || referrers.get(around.element.attribs.id))
      .find(Boolean);
    for (const name of names) owner?.add(name, valueOfProperty(box, name, things.get(box)));
  }
  return [...things.values()];
}

function valueOfProperty({ element, children }: Box, name: string, item: Thing | undefined): Finding | Thing {
  if (item && children.length > 0) return item;
  const attribute = VALUE_ATTRIBUTES.find(
    (key) => element.attribs[key]?.trim() && !(key === 'href' && element.name === 'a' && WORDED.test(name)),
  );
  return attribute ? attributeFinding(element, attribute, 'markup') : textFinding(element);
}

function textFinding(element: Element): Finding {
  return { value: textOf(element), source: 'markup', node: element };
}

function wordsOf(list: string | undefined): string[] {
  return list?.match(/\S+/g) ?? [];
}
