import type { Evidence } from '../evidence.js';
import type { PageText, Scope } from '../finder/index.js';
import { choose } from './choice.js';
import { type Item, itemsOf } from './items.js';
import { findByName, findBySpares, isRenamed, loosen } from './mend.js';
import { keepRecords } from './records.js';
import {
  dataOf,
  dropBorrowed,
  gatherEvidence,
  hasValue,
  type Note,
  type Result,
  type Status,
} from './result.js';
import { isAtHome, isNearHome, isPositional } from './rule.js';
import { type GroupField, isGroup, type RecipeField, type ValueField } from './schema.js';
import { FIT } from './shape.js';

/** What is known of the page before it is read. `trusting` searches for nothing, and serves the learner. */
export type Stance = 'trusting' | 'ordinary' | 'reordered' | 'redesigned';

type Context = { name: string; key: string; scope: Scope; isInList: boolean };

export type Pass = { data: unknown; evidence: () => Record<string, Evidence>; notes: Note[] };

/** Reads a page once with a recipe's fields. */
export function readPage(page: PageText, root: GroupField, stance: Stance, scope = page.scope): Pass {
  const result = new Reader(page, stance).read(root, { name: '', key: '', scope, isInList: false });
  const evidence = (): Record<string, Evidence> => {
    const all: Record<string, Evidence> = {};
    gatherEvidence(page, result, '', all);
    return all;
  };
  return { data: dataOf(result), evidence, notes: result.notes };
}

class Reader {
  readonly #page: PageText;
  readonly #stance: Stance;

  constructor(page: PageText, stance: Stance) {
    this.#page = page;
    this.#stance = stance;
  }

  read(field: RecipeField, context: Context): Result {
    if (!isGroup(field)) return this.#readValue(field, context);
    return field.items ? this.#readList(field, context) : this.#readObject(field, context);
  }

  #readObject(group: GroupField, { name, scope, isInList }: Context): Result {
    const members = Object.entries(group.fields).map(([key, field]): [string, Result] => [
      key,
      this.read(field, { name: name ? `${name}.${key}` : key, key, scope, isInList }),
    ]);
    dropBorrowed(members.map(([, member]) => member));
    const isNull = group.optional && !group.items && !members.some(([, member]) => hasValue(member));
    return { members, isNull, notes: members.flatMap(([, member]) => member.notes) };
  }

  #readList(group: GroupField, context: Context): Result {
    const { items, spareItems } = group;
    const spares =
      this.#stance === 'redesigned' && items
        ? [...loosen(items.selector).map((selector) => ({ ...items, selector })), spareItems]
        : [];
    for (const locator of [items, ...spares]) {
      const records = locator
        ? this.#readRecords(group, itemsOf(this.#page, locator, context.scope), context)
        : [];
      if (records.length === 0) continue;
      const note: Note = {
        name: context.name,
        field: group,
        status: locator === items ? 'steady' : 'refound',
      };
      return { items: records, notes: [note, ...records.flatMap(({ notes }) => notes)] };
    }
    const isDisplaced =
      this.#stance === 'ordinary' && spareItems && itemsOf(this.#page, spareItems, context.scope).length > 1;
    return {
      items: [],
      notes: [{ name: context.name, field: group, status: isDisplaced ? 'displaced' : 'missed' }],
    };
  }

  #readRecords(group: GroupField, items: Item[], context: Context): Result[] {
    const read = items.map((item) => ({
      item,
      result: this.#readObject(group, { ...context, scope: item, isInList: true }),
    }));
    return keepRecords(this.#page, group, read);
  }

  #readValue(field: ValueField, context: Context): Result {
    const { readings, rule, misfit, rival, isDisputed } = choose(this.#page, field, context.scope);
    const [first] = readings;
    const note = { name: context.name, field, misfit: misfit?.text };
    if (!first || !rule)
      return this.#search(field, context, { ...note, status: misfit ? 'misfit' : 'missed' });

    const isCounted = isPositional(rule);
    const isHome = isAtHome(first, field);
    const isFamiliar = isHome && first.fit === FIT.close;
    const isUnsure =
      !rule.label && (rival !== undefined || isDisputed || (!isHome && first.fit !== FIT.close));
    const distrusts = {
      trusting: false,
      ordinary: false,
      reordered: isCounted && !rule.label && !context.isInList,
      redesigned: isUnsure || (isCounted && !isFamiliar),
    };
    if (distrusts[this.#stance])
      return this.#search(field, context, { ...note, status: 'misfit', misfit: first.text });

    const status = rule !== field.rules[0] ? 'fallback' : isHome ? 'steady' : 'moved';
    return { field, readings, notes: [{ ...note, status, isCounted, rival: rival?.text }] };
  }

  /** Looks for a value that no rule read. On an ordinary page, only a new name in the old place is believed. */
  #search(field: ValueField, { key, scope, isInList }: Context, note: Note): Result {
    const page = this.#page;
    const nothing = (status: Status): Result => ({ field, readings: [], notes: [{ ...note, status }] });
    if (this.#stance === 'trusting' || field.rules.length === 0) return nothing(note.status);
    const isOrdinary =
      this.#stance === 'ordinary' || (this.#stance === 'reordered' && note.status === 'missed');
    if (isOrdinary && isInList) return nothing(note.status);

    const spared = findBySpares(page, field, scope);
    // Any text passes for words, so on an ordinary page only the very same name will do for them.
    const isWords = field.shape?.kinds.includes('words') !== false;
    const minLikeness = isOrdinary && isWords ? 1 : undefined;
    const named = findByName(page, key, field, scope, minLikeness).filter(
      (reading) => !isOrdinary || isNearHome(reading, field),
    );
    const isContested = named.length > 0 && spared.length > 0 && named[0]?.value !== spared[0]?.value;
    if (isContested) return nothing(note.status);
    const renamed = spared.every((reading) => isRenamed(reading, field)) ? spared[0] : undefined;
    const trustsSpares = !isOrdinary || (renamed && !isWords);
    const readings = trustsSpares && named.length === 0 ? spared : named;
    if (readings.length > 0) return { field, readings, notes: [{ ...note, status: 'refound' }] };
    if (renamed) return { field, readings, notes: [{ ...note, status: 'misfit', misfit: renamed.text }] };
    return nothing(spared.length > 0 && note.status === 'missed' ? 'displaced' : note.status);
  }
}
