// What the fast parser notes in passing, so that later steps need not search for it.
import { Document, Element } from 'domhandler';

/** The attributes that are asked of every element, though few elements have them. */
const WATCHED = [
  'aria-hidden',
  'aria-modal',
  'class',
  'data-gannet-hidden',
  'data-latex',
  'data-math',
  'data-tex',
  'hidden',
  'href',
  'id',
  'itemprop',
  'rel',
  'role',
  'style',
] as const;

const BITS = new Map<string, number>(WATCHED.map((name, at) => [name, 1 << at]));

export const ANY_ATTRIBUTE = -1;

/** Zero for an attribute that is not watched. */
export function attributeBitOf(name: string): number {
  return BITS.get(name) ?? 0;
}

/** A mask for `mayHave`. */
export function anyOf(...names: (typeof WATCHED)[number][]): number {
  return names.reduce((bits, name) => bits | attributeBitOf(name), 0);
}

/**
 * False only if the element has none of the attributes. A page's `attribs` come in thousands of shapes,
 * which makes asking one for what it lacks many times dearer than this.
 */
export function mayHave(element: Element & { attributeBits?: number }, mask: number): boolean {
  return ((element.attributeBits ?? ANY_ATTRIBUTE) & mask) !== 0;
}

export class ScannedElement extends Element {
  attributeBits = 0;
}

export class ScannedDocument extends Document {
  readonly byName = new Map<string, Element[]>();

  /** In the order of their start tags. */
  elementsNamed(name: string): readonly Element[] {
    return this.byName.get(name) ?? [];
  }
}
