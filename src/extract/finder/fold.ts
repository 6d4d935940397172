import { HtmlDocument, textOf } from '../../content/index.js';
import type { Span } from '../values/index.js';

const folded = new Map<string, string>();

/** Text without what people do not copy faithfully: case, spaces, accents, and the style of quotes and dashes. */
export function fold(text: string): string {
  if (/^[ -_a-~]*$/.test(text)) return text.toLowerCase().replaceAll(' ', '');
  let result = '';
  for (const character of text) result += foldCharacter(character);
  return result;
}

/** A text prepared for searching, whose matches are spans of the original. */
export class FoldedText {
  readonly #folded: string;
  readonly #starts: number[] = [];
  readonly #ends: number[] = [];

  constructor(text: string) {
    let all = '';
    let offset = 0;
    for (const character of text) {
      const plain = foldCharacter(character);
      all += plain;
      for (let count = plain.length; count > 0; count--) {
        this.#starts.push(offset);
        this.#ends.push(offset + character.length);
      }
      offset += character.length;
    }
    this.#folded = all;
  }

  find(text: string): Span[] {
    const sought = fold(text);
    const spans: Span[] = [];
    if (sought === '') return spans;
    for (let at = this.#folded.indexOf(sought); at >= 0; at = this.#folded.indexOf(sought, at + 1)) {
      spans.push({ start: this.#starts[at] ?? 0, end: this.#ends[at + sought.length - 1] ?? 0 });
    }
    return spans;
  }
}

/** A value as given and, if it was copied from a page's source, with its entities decoded. */
export function spellingsOf(value: string): string[] {
  if (!/&#?\w+;/.test(value)) return [value];
  return [value, textOf(new HtmlDocument(value.replaceAll('<', '&lt;')).root)];
}

function foldCharacter(character: string): string {
  let plain = folded.get(character);
  if (plain === undefined) {
    plain = character
      .replace(/[‘’`´]/, "'")
      .replace(/[™®]/, '')
      .normalize('NFKD')
      .toLowerCase()
      .replace('ς', 'σ')
      .replace(/[\u0300-\u036f]|[\s\u00ad\u200b-\u200f\u2060]/g, '')
      .replace(/[“”„]/, '"')
      .replace(/[‐‑‒–—−]/, '-');
    folded.set(character, plain);
  }
  return plain;
}
