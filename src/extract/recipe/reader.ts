import { type Evidence, evidenceAt, noEvidence, pointerTo } from '../evidence.js';
import type { PageText, Scope } from '../finder/index.js';
import { choose } from './choice.js';
import { type Item, itemsOf } from './items.js';
import { findByName, findBySpares, loosen } from './mend.js';
import { isAtHome, isNearHome, isPositional, type Reading } from './rule.js';
import { type GroupField, isGroup, type RecipeField, type ValueField } from './schema.js';
import { FIT } from './shape.js';

/**
 * How one read of one field went.
 * - steady: read where the examples had it. moved: read, in other surroundings.
 * - fallback: the first rule failed and a later one read it. refound: no rule read it, but a search did.
 * - missed: not there. misfit: something else was there. displaced: missed, though a spare rule sees it.
 */
export type Status = 'steady' | 'moved' | 'fallback' | 'refound' | 'missed' | 'misfit' | 'displaced';

/** `name` is the field's keys from the top, such as `offers.price`. */
export type Note = {
  name: string;
  field: RecipeField;
  status: Status;
  isCounted?: boolean;
  misfit?: string;
  rival?: string;
};

/** What is known of the page before it is read. `trusting` searches for nothing, and serves the learner. */
export type Stance = 'trusting' | 'ordinary' | 'reordered' | 'redesigned';

/** A value as it was read: its readings, or the members of an object or a list. */
type Result = { notes: Note[] } & (
  | { field: ValueField; readings: Reading[] }
  | { members: [string, Result][]; isNull?: boolean }
  | { items: Result[] }
);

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

  /** Heading rows, pagers and advertisements match the selector too, but lack both the values and the build of a record. */
  #readRecords(group: GroupField, items: Item[], context: Context): Result[] {
    const expected = Object.entries(group.fields)
      .filter(([, field]) => !field.optional && (isGroup(field) || field.rules.length > 0))
      .map(([key]) => key);
    const records = items.map((item) => {
      const result = this.#readObject(group, { ...context, scope: item, isInList: true });
      const present =
        'members' in result
          ? result.members.filter(([, member]) => hasValue(member)).map(([key]) => key)
          : [];
      const isFull =
        present.length > 0 &&
        expected.filter((key) => present.includes(key)).length * 2 >
          expected.length - (expected.length === 0 ? 1 : 0);
      const hasMisfit = result.notes.some(({ status }) => status === 'misfit');
      return {
        result,
        isFull,
        isPartial: present.length > 0 && !hasMisfit,
        build: buildOf(this.#page, item),
      };
    });
    const builds = new Set(records.filter(({ isFull }) => isFull).map(({ build }) => build));
    return records
      .filter(({ isFull, isPartial, build }) => isFull || (isPartial && builds.has(build)))
      .map(({ result }) => result);
  }

  #readValue(field: ValueField, context: Context): Result {
    const { readings, rule, misfit, rival, isDisputed } = choose(this.#page, field, context.scope);
    const [first] = readings;
    const note = { name: context.name, field, misfit: misfit?.text };
    if (!first || !rule)
      return this.#search(field, context, { ...note, status: misfit ? 'misfit' : 'missed' });

    const isCounted = isPositional(rule);
    const isHome = isAtHome(first, field);
    const isUnsure =
      !rule.label && (rival !== undefined || isDisputed || (!isHome && first.fit !== FIT.close));
    const isShaken =
      this.#stance === 'redesigned'
        ? isUnsure || (isCounted && !(isHome && first.fit === FIT.close))
        : this.#stance === 'reordered' && isCounted && !rule.label && !context.isInList;
    if (isShaken) return this.#search(field, context, { ...note, status: 'misfit', misfit: first.text });

    const status = rule !== field.rules[0] ? 'fallback' : isHome ? 'steady' : 'moved';
    return { field, readings, notes: [{ ...note, status, isCounted, rival: rival?.text }] };
  }

  /** Looks for a value that no rule read. On an ordinary page, only a new name like the old one is believed. */
  #search(field: ValueField, { key, scope, isInList }: Context, note: Note): Result {
    const page = this.#page;
    const nothing = (status: Status): Result => ({ field, readings: [], notes: [{ ...note, status }] });
    if (this.#stance === 'trusting' || field.rules.length === 0) return nothing(note.status);
    const isOrdinary =
      this.#stance === 'ordinary' || (this.#stance === 'reordered' && note.status === 'missed');
    if (isOrdinary && isInList) return nothing(note.status);

    const spared = findBySpares(page, field, scope);
    // Any text passes for words, so on an ordinary page only the very same name will do for them.
    const minLikeness = isOrdinary && field.shape?.kinds.includes('words') !== false ? 1 : undefined;
    const named = findByName(page, key, field, scope, minLikeness).filter(
      (reading) => !isOrdinary || isNearHome(reading, field),
    );
    const readings = isOrdinary || named.length > 0 ? named : spared;
    if (readings.length > 0) return { field, readings, notes: [{ ...note, status: 'refound' }] };
    return nothing(spared.length > 0 && note.status === 'missed' ? 'displaced' : note.status);
  }
}

/** A field that counted its way to another field's text has found its neighbour. */
function dropBorrowed(members: Result[]): void {
  const isGuess = ({ notes: [note] }: Result): boolean =>
    Boolean(note?.isCounted) || note?.status === 'refound';
  const sure = members.flatMap((member) => ('readings' in member && !isGuess(member) ? member.readings : []));
  for (const member of members) {
    if (!('readings' in member) || !isGuess(member)) continue;
    const [own] = member.readings;
    if (
      !own ||
      !sure.some(
        ({ piece, value }) =>
          value === own.value &&
          piece.start === own.piece.start &&
          piece.markup?.attribute === own.piece.markup?.attribute,
      )
    )
      continue;
    member.readings = [];
    member.notes = member.notes.map((note) => ({ ...note, status: 'missed' }));
  }
}

function buildOf(page: PageText, { box }: Item): string {
  return box.element.name === 'tr'
    ? page
        .childrenOf(box)
        .map(({ element }) => element.name)
        .join()
    : box.element.name;
}

function hasValue(result: Result): boolean {
  if ('readings' in result) return result.readings.length > 0;
  return 'items' in result ? result.items.length > 0 : result.members.some(([, member]) => hasValue(member));
}

function dataOf(result: Result): unknown {
  if ('items' in result) return result.items.map(dataOf);
  if ('members' in result)
    return result.isNull
      ? null
      : Object.fromEntries(result.members.map(([key, member]) => [key, dataOf(member)]));
  const values = result.readings.map(({ value }) => value);
  return result.field.multiple ? values : (values[0] ?? null);
}

function gatherEvidence(
  page: PageText,
  result: Result,
  pointer: string,
  all: Record<string, Evidence>,
): void {
  const { document } = page;
  if (!hasValue(result) && (!('members' in result) || result.isNull)) all[pointer] = noEvidence(document);
  else if ('readings' in result) {
    for (const [index, { piece, text }] of result.readings.entries()) {
      const place = { node: piece.box.element, attribute: piece.markup?.attribute, quote: text };
      const source = piece.markup?.json || piece.box.element.name === 'meta' ? 'markup' : 'selector';
      all[result.field.multiple ? pointerTo(pointer, index) : pointer] = evidenceAt(document, place, source);
    }
  } else {
    const members = 'items' in result ? [...result.items.entries()] : result.members;
    for (const [key, member] of members) gatherEvidence(page, member, pointerTo(pointer, key), all);
  }
}
