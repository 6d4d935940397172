import { sum } from '../../../core/index.js';
import { datesIn, parseDate } from '../../values/index.js';
import { type Finding, type Findings, refine } from '../finding.js';
import { MAX_RECORD_FIELDS } from '../limits.js';
import { attributeFinding, type Box, type PageView, shown } from '../page-view.js';
import { pricesIn, type ShownPrice } from '../prices.js';
import { best, share } from '../ranking.js';

import type { Item } from './groups.js';
import { firstWithin, imageOf, linkOf } from './links.js';
import { claimName, isAuthor, isProse, nameOf } from './names.js';
import { filled, type Part, type Slot, slotsOf } from './parts.js';

const LONGEST_PRICE_LINE = 40;
const LONGEST_TITLE = 250;
const SAMPLE_SIZE = 20;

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
  for (const [first] of items) priceBoxes.delete(first);
  const slots = slotsOf(page, items, (box) => priceBoxes.has(box));
  const titles = best(
    slots.filter((slot) => mayBeTitle(slot, slots, items.length)),
    titleScore,
  );

  const records = items.map(
    (item, index): Findings => ({
      title: titleOf(titles?.[index]),
      url: urlOf(page, item, titles?.[index]),
      image: firstWithin(item, (box) => imageOf(page, box)),
      ...(hasPrices && priceFields(prices[index] ?? [])),
    }),
  );
  const taken = new Set(['title', 'url', 'image', 'price', 'currency', 'listPrice']);
  const others = slots.filter(
    (slot, at) => slot !== titles && ![titles, ...slots.slice(0, at)].some((one) => repeats(slot, one)),
  );
  for (const { name: wanted, slot } of named(
    others.slice(0, 2 * MAX_RECORD_FIELDS),
    page,
    titles !== undefined,
  )) {
    if (taken.size >= MAX_RECORD_FIELDS) break;
    const isList = wanted !== 'date' && !isProse(slot) && filled(slot).some(({ all }) => all);
    const name = claimName(
      isList ? wanted.replace(/^(tag|author|color|colour|size|badge)$/, '$1s') : wanted,
      taken,
    );
    const read = (part: Part): Finding => (wanted === 'date' ? dateOf(part, page) : textOfPart(part));
    for (const [index, record] of records.entries())
      record[name] = isList ? listOf(slot[index]) : slot[index] && read(slot[index]);
  }
  return withoutUnused(records, [...taken]);
}

function withoutUnused(records: Findings[], names: string[]): Findings[] {
  const unused = names.filter((name) => records.every((record) => !record[name]));
  for (const record of records) for (const name of unused) delete record[name];
  return records;
}

/** Slots of one name that no item fills together are one field, which the page lays out in two ways. */
function named(slots: Slot[], page: PageView, hasTitle: boolean): { name: string; slot: Slot }[] {
  const fields: { name: string; slot: Slot }[] = [];
  for (const slot of slots) {
    const name = nameOf(slot, page, hasTitle);
    const twin = fields.find(
      (field) => field.name === name && name !== 'text' && slot.every((part, at) => !part || !field.slot[at]),
    );
    if (!twin) fields.push({ name, slot: [...slot] });
    else for (const [at, part] of slot.entries()) twin.slot[at] ??= part;
  }
  return fields;
}

function listOf(part: Part | undefined): Finding[] {
  return (part ? (part.all ?? [part]) : []).map(({ text, box }) => shown(text, box, text));
}

function textOfPart(part: Part): Finding {
  const all = part.all ?? [part];
  const text = all.map((one) => one.text).join('\n\n');
  return shown(
    text,
    part.box.lineage().find((box) => all.every((one) => box.holds(one.box))) ?? part.box,
    text,
  );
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

/** Most items have a title. A post has none, and its writer's name or its date must not stand in. */
function mayBeTitle(slot: Slot, slots: Slot[], itemCount: number): boolean {
  const parts = filled(slot);
  const writers = new Set(
    slots.flatMap((other) => filled(other).slice(0, SAMPLE_SIZE).filter(isAuthor)).map(({ text }) => text),
  );
  const isOther = ({ text }: Part): boolean =>
    writers.has(text) || /^\d\d?:\d\d/.test(text) || datesIn(text)[0]?.start === 0;
  const isAlike = parts.length > 1 && parts.every(({ text }) => text === parts[0]?.text);
  return parts.length >= itemCount * 0.6 && !isAlike && share(parts.slice(0, SAMPLE_SIZE), isOther) < 0.5;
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
      isAuthor(part) ||
      around(part).some(({ names, tag }) => tag === 'time' || /user|\bdate\b/.test(names));
    const isWorded = part.text.length <= LONGEST_TITLE && /\p{L}{2}/u.test(part.text);
    return isOther || !isWorded || signs(part) === 0 ? 0 : signs(part) + Math.min(part.text.length, 40) / 40;
  };
  const score = (sum(parts, worthOf) * new Set(parts.map(({ text }) => text)).size) / parts.length;
  return score > slot.length * 0.6 ? score : Number.NEGATIVE_INFINITY;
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
