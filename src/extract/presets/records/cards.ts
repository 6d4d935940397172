import { datesIn, parseDate } from '../../values/index.js';
import { type Finding, type Findings, refine } from '../finding.js';
import { MAX_RECORD_FIELDS } from '../limits.js';
import { attributeFinding, type Box, type PageView, shown } from '../page-view.js';
import { pricesIn, type ShownPrice } from '../prices.js';
import { best, share, sum } from '../ranking.js';
import { splitName } from '../words.js';
import type { Item } from './groups.js';
import { firstWithin, imageOf, linkOf } from './links.js';
import { claimName, fieldName } from './names.js';
import { filled, type Part, type Slot, slotsOf } from './parts.js';

const LONGEST_PRICE_LINE = 40;
const LONGEST_TITLE = 250;
const SENTENCE_LENGTH = 60;

/** The name of a field, by the words of its element's classes. */
const NAMES: [string, RegExp][] = [
  ['date', /\b(?:date|time|timestamp|published|posted|age)\b/],
  ['reviews', /\breviews? (?:count|total|number)|\b(?:count|total|num) reviews?\b|\breviews\b/],
  ['rating', /\b(?:rating|stars?)\b/],
  ['author', /\b(?:author|byline|username|user name|poster|creator)\b|user\b(?! title)/],
  ['description', /\b(?:description|desc|excerpt|summary|snippet|teaser|abstract|dek)\b/],
  ['brand', /\b(?:brand|vendor|manufacturer)\b/],
  ['category', /\b(?:category|categories|cat|kicker)\b/],
  ['availability', /\b(?:availability|stock)\b/],
  ['score', /\b(?:score|votes?|points)\b/],
];
/** Class words that name a field as they are. Any other may be a style's or a generated one. */
const PLAIN_NAMES =
  /\b(?:subtitle|location|address|city|country|company|employer|salary|phone|email|sku|size|colou?rs?|tags?|badge|status|type|level|duration|year|genre|rank|replies|comments|views|likes|count|role|source|domain|site|discount|language|version|venue|number|label)\b/;

/** A record for each item that is not a table's row. Every record has the same fields. */
export function readCards(page: PageView, items: Item[]): Findings[] {
  const prices = items.map((item) => item.flatMap((box) => pricesIn(page, box)).filter(isPriceLine));
  const hasPrices = share(prices, (some) => some.some(({ role }) => role === 'current')) >= 0.3;
  const priceBoxes = new Set(
    hasPrices
      ? prices
          .flat()
          .map(({ box }) => box)
          .filter(({ length }) => length <= LONGEST_PRICE_LINE)
      : [],
  );
  const slots = slotsOf(page, items, (box) => priceBoxes.has(box) && !items.some(([first]) => first === box));
  const titles = best(slots, titleScore);

  const records = items.map(
    (item, index): Findings => ({
      title: titleOf(titles?.[index]),
      url: urlOf(page, item, titles?.[index]),
      image: firstWithin(item, (box) => imageOf(page, box)),
      ...(hasPrices && priceFields(prices[index] ?? [])),
    }),
  );
  const taken = new Set(['title', 'url', 'image', 'price', 'currency', 'listPrice']);
  for (const slot of slots.filter((other) => other !== titles && !repeats(other, titles))) {
    if (taken.size >= MAX_RECORD_FIELDS) break;
    const wanted = nameOf(slot, page);
    const name = claimName(wanted, taken);
    for (const [index, record] of records.entries()) {
      const part = slot[index];
      record[name] = part && (wanted === 'date' ? dateOf(part, page) : shown(part.text, part.box, part.text));
    }
  }
  const unused = [...taken].filter((name) => records.every((record) => !record[name]));
  for (const record of records) for (const name of unused) delete record[name];
  return records;
}

function isPriceLine({ quote, box }: ShownPrice): boolean {
  return quote.length <= LONGEST_PRICE_LINE && !box.isHidden;
}

function priceFields(prices: ShownPrice[]): Findings {
  const current = prices.find(({ role }) => role === 'current');
  const former = prices.find(({ role, amount }) => role === 'former' && amount > (current?.amount ?? 0));
  // Without the style sheet, a lone price in a class for former ones is still the price.
  const price = current ?? former;
  const found = price && shown(price, price.box, price.quote);
  return {
    price: refine(found, ({ amount }) => amount),
    currency: refine(found, ({ currency }) => currency),
    listPrice: current && former && shown(former.amount, former.box, former.quote),
  };
}

/** A title is a heading, or is named so, or is a link; it is worded, and differs from item to item. */
function titleScore(slot: Slot): number {
  const parts = filled(slot);
  const around = ({ box }: Part): Box[] => box.lineage(4).filter(({ length }) => length <= 2 * box.length);
  const signs = (part: Part): number =>
    (around(part).some(({ tag }) => /^(?:h[1-6]|dt)$/.test(tag)) ? 2 : 0) +
    (around(part).some(({ names }) => /title|headline|heading|subject|\bname\b/.test(names)) ? 1.5 : 0) +
    (part.box.lineage(6).some(({ tag }) => tag === 'a') ||
    part.box.find(({ tag, length }) => tag === 'a' && length > part.box.length / 2)
      ? 1
      : 0) +
    (around(part).some(({ tag }) => /^(?:b|strong)$/.test(tag)) ? 0.7 : 0);
  const worthOf = (part: Part): number => {
    const isOther =
      part.label ||
      around(part).some(({ names, tag }) => tag === 'time' || /user|author|\bdate\b/.test(names));
    const isWorded = part.text.length <= LONGEST_TITLE && /\p{L}{2}/u.test(part.text);
    return isOther || !isWorded || signs(part) === 0 ? 0 : signs(part) + Math.min(part.text.length, 40) / 40;
  };
  const score = (sum(parts, worthOf) * new Set(parts.map(({ text }) => text)).size) / parts.length;
  return score > parts.length / 2 ? score : Number.NEGATIVE_INFINITY;
}

/** A title that is cut short often stands whole in its link's `title`. */
function titleOf(part: Part | undefined): Finding | undefined {
  if (!part) return undefined;
  const start = /^(.+?)\s*(?:\.\.\.|…)$/.exec(part.text)?.[1];
  const whole =
    start &&
    (part.box.parent ?? part.box).find(({ element }) => element.attribs.title?.startsWith(start) ?? false);
  return whole ? attributeFinding(whole.element, 'title', 'selector') : shown(part.text, part.box, part.text);
}

function urlOf(page: PageView, item: Item, title: Part | undefined): Finding | undefined {
  const link = (box: Box): Finding | undefined => linkOf(page, box);
  const own = title && (firstWithin([title.box], link) ?? title.box.lineage().map(link).find(Boolean));
  return own ?? firstWithin(item, link);
}

/** Cards often say a thing twice, for small screens and large. */
function repeats(slot: Slot, other: Slot | undefined): boolean {
  return slot.every((part, index) => !part || part.text === other?.[index]?.text);
}

function nameOf(slot: Slot, page: PageView): string {
  const parts = filled(slot);
  const [first] = parts;
  if (!first) return 'text';
  if (first.label) return fieldName(first.label) || 'text';
  const isDate = ({ text, box }: Part): boolean =>
    box.tag === 'time' || (text.length < SENTENCE_LENGTH && datesIn(text, page.language).length > 0);
  if (share(parts, isDate) >= 0.6) return 'date';
  const isLong = sum(parts, ({ text }) => text.length) / parts.length >= SENTENCE_LENGTH;
  for (const box of first.box.lineage(4).filter(({ length }) => length <= 2 * first.box.length + 10)) {
    const words = `${box.names} ${splitName(box.element.attribs.rel ?? '')}`;
    const name = NAMES.find(([, pattern]) => pattern.test(words))?.[0] ?? PLAIN_NAMES.exec(words)?.[0];
    if (name && (!isLong || name === 'description')) return name;
  }
  return isLong ? 'description' : 'text';
}

/** ISO 8601 where the page gives a whole date. "2 days ago" stays as it is. */
function dateOf({ box, text }: Part, page: PageView): Finding {
  const stamped = [box.find(({ tag }) => tag === 'time'), box.parent].find(
    (one) => one?.element.attribs.datetime,
  );
  const stamp =
    stamped &&
    refine(attributeFinding(stamped.element, 'datetime', 'markup'), (value) => parseDate(value).value);
  return stamp ?? shown(parseDate(text, page.language).value ?? text, box, text);
}
