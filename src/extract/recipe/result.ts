import { pointerTo } from '../../core/index.js';
import { type Evidence, evidenceAt, noEvidence } from '../evidence.js';
import type { PageText } from '../finder/index.js';
import type { Reading } from './rule.js';
import type { RecipeField, ValueField } from './schema.js';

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

/** A value as it was read: its readings, or the members of an object or a list. */
export type Result = { notes: Note[] } & (
  | { field: ValueField; readings: Reading[] }
  | { members: [string, Result][]; isNull?: boolean }
  | { items: Result[] }
);

/** A field that counted its way to another field's text has found its neighbour. */
export function dropBorrowed(members: Result[]): void {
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

export function hasValue(result: Result): boolean {
  if ('readings' in result) return result.readings.length > 0;
  return 'items' in result ? result.items.length > 0 : result.members.some(([, member]) => hasValue(member));
}

export function dataOf(result: Result): unknown {
  if ('items' in result) return result.items.map(dataOf);
  if ('members' in result)
    return result.isNull
      ? null
      : Object.fromEntries(result.members.map(([key, member]) => [key, dataOf(member)]));
  const values = result.readings.map(({ value }) => value);
  return result.field.multiple ? values : (values[0] ?? null);
}

export function gatherEvidence(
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
