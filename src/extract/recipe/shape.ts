import { currencyMarkAt, datesIn, numbersIn } from '../values/index.js';
import type { Shape } from './schema.js';

type Kind = Shape['kinds'][number];

/** How well a text suits a field: not at all, if something else vouches for it, or like the examples. */
export const FIT = { none: 0, loose: 1, close: 2 } as const;
export type Fit = (typeof FIT)[keyof typeof FIT];

const MAX_FORMATTED_LENGTH = 40;

export function kindOf(text: string): Kind {
  if (/^(?:https?:\/\/|www\.)\S+$|^[^\s@]+@[^\s@]+$/.test(text)) return 'link';
  if (text.length > MAX_FORMATTED_LENGTH || !/\d/.test(text)) return 'words';
  const [number] = numbersIn(text);
  if (number && currencyMarkAt(text, number) && text.length - (number.end - number.start) <= 8)
    return 'money';
  if (/^[-+−]?[\d.,]+$/.test(text)) return 'number';
  if (datesIn(text).some(({ start, end }) => end - start >= text.length - 12)) return 'date';
  if (!/\p{L}/u.test(text) || !text.includes(' '))
    return /^[\d.,]+[^\d.,]{1,3}$/.test(text) ? 'quantity' : 'code';
  return /^\d/.test(text) && text.split(' ').length <= 3 ? 'quantity' : 'words';
}

export function shapeOf(texts: string[]): Shape {
  const lengths = texts.map((text) => text.length);
  const kinds = [...new Set(texts.map(kindOf))];
  const [first = ''] = texts;
  const hasFormat =
    texts.every((text) => /\d/.test(text)) && !kinds.some((kind) => /money|date|link/.test(kind));
  const format =
    hasFormat && new Set(texts).size > 1 && first.length <= MAX_FORMATTED_LENGTH
      ? formatsOf(first).find((one) => one !== '9' && texts.every((text) => formatsOf(text).includes(one)))
      : undefined;
  return { kinds, length: [Math.min(...lengths), Math.max(...lengths)], ...(format && { format }) };
}

/** A shape that admits what either of two does. */
export function widen(a: Shape, b: Shape): Shape {
  return {
    ...a,
    kinds: [...new Set([...a.kinds, ...b.kinds])],
    length: [Math.min(a.length[0], b.length[0]), Math.max(a.length[1], b.length[1])],
  };
}

/** Under its own label, a word may stand where the examples had figures: a rating of `Unrated` after `PG-13`. */
export function fitOf(
  text: string,
  { kinds, length: [shortest, longest], format }: Shape,
  isLabelled: boolean,
): Fit {
  const kind = kindOf(text);
  const isNearInLength = text.length >= shortest / 3 && text.length <= longest * 2 + 4;
  if (kinds.includes(kind) && isNearInLength && (!format || formatsOf(text).includes(format)))
    return FIT.close;
  const isProse = longest > MAX_FORMATTED_LENGTH;
  if (!isProse && text.length > longest * 6 + (kinds.includes('words') ? 200 : 20)) return FIT.none;
  if (isLabelled && kind === 'words' && kinds.some((one) => one === 'code' || one === 'quantity'))
    return FIT.loose;
  return kinds.some((expected) => canStandFor(expected, kind, text)) ? FIT.loose : FIT.none;
}

/** How far a text's length lies outside those of the examples, as a ratio; 1 if it lies within. */
export function strayOf({ length }: string, { length: [shortest, longest] }: Shape): number {
  return Math.max(1, shortest / Math.max(length, 1), length / Math.max(longest, 1));
}

function canStandFor(expected: Kind, kind: Kind, text: string): boolean {
  if (expected === kind) return true;
  switch (expected) {
    case 'money':
      return kind === 'number' || numbersIn(text).some((number) => currencyMarkAt(text, number));
    case 'date':
      return kind !== 'money' && (/\b[12]\d{3}\b/.test(text) || datesIn(text).length > 0);
    case 'link':
      return !text.includes(' ') && kind !== 'money' && text.includes('.');
    case 'words':
      return kind !== 'money';
    default:
      return kind !== 'money' && (/\d/.test(text) || (expected === 'code' && /^[A-Z-]+$/.test(text)));
  }
}

/** From the most exact: `9 pages`, then `9 A`. */
function formatsOf(text: string): string[] {
  const exact = text.replace(/\d+(?:[.,]\d+)*/g, '9');
  return [exact, exact.replace(/\p{L}+(?:[ .'-]+\p{L}+)*/gu, 'A')];
}
