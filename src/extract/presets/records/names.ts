import { sum } from '../../../core/index.js';
import { datesIn } from '../../values/index.js';
import type { PageView } from '../page-view.js';
import { share } from '../ranking.js';
import { splitName } from '../words.js';
import { filled, type Part, type Slot } from './parts.js';

const MOST_WORDS = 5;
const SENTENCE_LENGTH = 60;

const AUTHOR_NAME = /\b(?:author|byline|username|user name|poster|creator)\b|user$/;
const PROFILE_ADDRESS = /\/(?:members?|users?|u|profiles?|authors?)(?:[/?]|\.php)|\/@[^/]+$|memberlist/;
const RECENT = /\d.* ago$|^(?:vor|il y a|hace|há) \d|^(?:today|yesterday)\b/i;

/** The name of a field, by the words of its element's classes. */
const NAMES: [string, RegExp][] = [
  ['description', /\b(?:description|desc|excerpt|summary|snippet|teaser|abstract|dek)\b/],
  ['brand', /\b(?:brand|vendor|manufacturer)\b/],
  ['category', /\b(?:category|categories|cat|kicker)\b/],
  ['availability', /\b(?:availability|stock)\b/],
  ['score', /\b(?:score|votes?|points)\b/],
  ['rating', /\b(?:rating|stars?)\b/],
  ['tag', /\btags?\b/],
];
/** Words that name a field when they end a class. Any other may be a style's, or generated. */
const PLAIN_NAME =
  /\b(?:subtitle|location|address|city|country|capital|population|area|company|employer|salary|email|sku|size|colou?rs?|badge|status|type|level|duration|year|genre|rank|replies|comments|reviews|views|likes|count|role|source|domain|site|discount|language|version|venue|number|date|signature)$/;

/** What to call a slot: by its label, else by what it holds, else by its classes. */
export function nameOf(slot: Slot, page: PageView, hasTitle: boolean): string {
  const parts = filled(slot);
  const [first] = parts;
  if (!first) return 'text';
  if (first.label) return fieldName(first.label) || 'text';
  const around = first.box
    .lineage(4)
    .filter(({ length }, level) => length <= 2 * first.box.length + 10 || (first.all && level < 3));
  const classes = around.flatMap(({ element: { attribs } }) =>
    `${attribs.itemprop ?? ''} ${attribs.class ?? ''}`.split(/\s+/).map(splitName),
  );
  const [classed] = classes.flatMap(
    (words) => NAMES.find(([, pattern]) => pattern.test(words))?.[0] ?? PLAIN_NAME.exec(words)?.[0] ?? [],
  );
  if (isProse(slot)) return classed === 'signature' ? classed : hasTitle ? 'description' : 'body';

  const isDate = ({ text, box }: Part): boolean =>
    box.tag === 'time' || RECENT.test(text) || datesIn(text, page.language).length > 0;
  if (share(parts, isDate) >= 0.6) return 'date';
  if (share(parts, isAuthor) >= 0.6) return 'author';
  if (share(parts, ({ text }) => /^#\d+$|^\d+\.$/.test(text)) >= 0.8) return 'number';
  if (share(parts, ({ text }) => /^\([\d,.]+k?\)$|^[\d,.]+ reviews?$/i.test(text)) >= 0.8)
    return classed === 'rating' ? 'reviews' : 'count';
  return classed ?? 'text';
}

export function isProse(slot: Slot): boolean {
  const parts = filled(slot).flatMap((part) => part.all ?? part);
  return sum(parts, ({ text }) => text.length) / parts.length >= SENTENCE_LENGTH;
}

/** A name in an element for authors, or in a link to a profile. */
export function isAuthor({ box, text }: Part): boolean {
  const own = box.lineage(4).filter(({ length }) => length <= box.length + 4);
  const link =
    own.find(({ tag }) => tag === 'a') ?? box.find(({ tag, length }) => tag === 'a' && length === box.length);
  const isNamed = [...own, ...(link ? [link] : [])].some(({ names }) => AUTHOR_NAME.test(names));
  return /\p{L}{2}/u.test(text) && (isNamed || PROFILE_ADDRESS.test(link?.element.attribs.href ?? ''));
}

/** `Unit price (€)` becomes `unitPrice`. Empty where the text has no letters or digits. */
export function fieldName(text: string): string {
  const words =
    text
      .replace(/([a-z]{2})([A-Z])/g, '$1 $2')
      .toLowerCase()
      .match(/[\p{L}\p{M}\d]+/gu) ?? [];
  return words
    .slice(0, MOST_WORDS)
    .map((word, index) => (index === 0 ? word : word.charAt(0).toUpperCase() + word.slice(1)))
    .join('');
}

/** Takes a name for a field, numbered if it is already taken. */
export function claimName(wanted: string, taken: Set<string>): string {
  let name = wanted;
  for (let number = 2; taken.has(name); number++) name = `${wanted}${number}`;
  taken.add(name);
  return name;
}
