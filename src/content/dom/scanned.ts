// What the fast parser notes in passing, so that later steps need not search for it.
import { type ChildNode, Document, Element, type ParentNode, Text } from 'domhandler';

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

export type ScannedElement = Element & { attributeBits: number };

// These have domhandler's prototypes, but not its three levels of constructors or the fields that only other
// parsers fill, which together are a large part of the cost of a node.
export const ScannedElement = inheriting<[name: string], ScannedElement>(
  Element,
  class {
    type: string;
    name: string;
    attribs = {};
    attributeBits = 0;
    children: ChildNode[] = [];
    parent: ParentNode | null = null;
    prev: ChildNode | null = null;
    next: ChildNode | null = null;

    constructor(name: string) {
      this.type = name === 'script' || name === 'style' ? name : 'tag';
      this.name = name;
    }
  },
);

export const ScannedText = inheriting<[data: string], Text>(
  Text,
  class {
    type = 'text';
    data: string;
    parent: ParentNode | null = null;
    prev: ChildNode | null = null;
    next: ChildNode | null = null;

    constructor(data: string) {
      this.data = data;
    }
  },
);

function inheriting<Arguments extends unknown[], Node>(
  base: { prototype: object },
  lean: new (...parts: Arguments) => object,
): new (
  ...parts: Arguments
) => Node {
  Object.setPrototypeOf(lean.prototype, base.prototype);
  return lean as new (
    ...parts: Arguments
  ) => Node;
}

export class ScannedDocument extends Document {
  readonly byName = new Map<string, Element[]>();

  /** In the order of their start tags. */
  elementsNamed(name: string): readonly Element[] {
    return this.byName.get(name) ?? [];
  }
}
