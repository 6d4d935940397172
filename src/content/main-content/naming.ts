import type { Element } from 'domhandler';
import { classesOf } from '../dom/nodes.js';
import { anyOf, mayHave } from '../dom/scanned.js';
import { hintsOf } from './signs.js';
import { addStems, mix } from './words.js';

/** The words of an element's classes that are read, and how many more its id may add. */
const MAX_CLASS_WORDS = 12;
const MAX_ID_WORDS = 3;

const ID = anyOf('id');

/** What an element's classes and id say. */
export class Naming {
  readonly stems: number[] = [];
  /** `HINT` bits. */
  readonly hints: number;
  /** Equal for equal first classes. */
  readonly kind: number;
  /** What the vocabulary makes of the stems. */
  score = 0;

  constructor(classes: string, id: string) {
    addStems(classes, this.stems, MAX_CLASS_WORDS);
    addStems(id, this.stems, MAX_CLASS_WORDS + MAX_ID_WORDS);
    this.hints = hintsOf(this.stems);
    this.kind = kindOf(classes);
  }
}

export const NAMELESS = new Naming('', '');

/** A page's namings. Most classes recur, so the elements that have the same ones and no id share a naming. */
export class Namings {
  readonly all: Naming[] = [];
  readonly #byClasses = new Map<string, Naming>();

  of(element: Element): Naming {
    const classes = classesOf(element) ?? '';
    const id = (mayHave(element, ID) && element.attribs.id) || '';
    if (classes === '' && id === '') return NAMELESS;
    const known = id === '' ? this.#byClasses.get(classes) : undefined;
    if (known) return known;
    const naming = new Naming(classes, id);
    if (id === '') this.#byClasses.set(classes, naming);
    this.all.push(naming);
    return naming;
  }
}

/** Digits are left out, since they number the items of a list (`post-1041`). */
function kindOf(classes: string): number {
  let kind = 0;
  for (let at = 0; at < classes.length; at++) {
    const code = classes.charCodeAt(at);
    if (code <= 0x20 && at > 0) break;
    if (code > 0x39) kind = mix(kind, code);
  }
  return kind;
}
