import { type Token, tokensOf } from './tokens.js';
import { DETERMINERS, FILLERS } from './words/grammar.js';
import { listOf } from './words/list.js';

/** Tokens `from` up to, but not including, `to`. */
export type Range = { from: number; to: number };

/** `values` has those of every phrase of this length, the one that is spelled as the text first. */
export type Match<T> = Range & { values: T[] };

type Node<T> = { next: Map<string, Node<T>>; values: T[] };

const GAP = '*';
const MAX_GAP_WORDS = 3;
const MAX_FILLERS = 3;
/** A gap that took one of these in would join two clauses, or hide a negative. */
const ENDS_GAP = new Set(['but', 'and', 'not', 'never', 'no']);

/**
 * Finds many phrases at once. A word stands for its regular forms too, `#` for a number, and `*` for up
 * to three words.
 */
export class Phrases<T> {
  readonly #root: Node<T> = { next: new Map(), values: [] };

  /** From a list with commas. Each phrase is its own value. */
  static of(list: string): Phrases<string> {
    const phrases = new Phrases<string>();
    for (const phrase of listOf(list)) phrases.add(phrase, phrase);
    return phrases;
  }

  add(phrase: string, value: T): void {
    let node = this.#root;
    for (const word of stepsOf(phrase)) {
      const next = node.next.get(word) ?? { next: new Map(), values: [] };
      node.next.set(word, next);
      node = next;
    }
    node.values.push(value);
  }

  /** Whether this word is a phrase by itself. */
  has({ forms }: Token): boolean {
    return forms.some((form) => this.#root.next.get(form)?.values.length);
  }

  /** The longest match at each place, without overlaps. */
  find(tokens: Token[], { from, to }: Range = { from: 0, to: tokens.length }): Match<T>[] {
    const matches: Match<T>[] = [];
    for (let at = from; at < to; ) {
      const match = this.#longestAt(tokens, at, to);
      if (match) matches.push(match);
      at = match?.to ?? at + 1;
    }
    return matches;
  }

  occursIn(tokens: Token[], range?: Range): boolean {
    return this.find(tokens, range).length > 0;
  }

  #longestAt(tokens: Token[], from: number, limit: number): Match<T> | undefined {
    if (!tokens[from]?.forms.some((form) => this.#root.next.has(form))) return undefined;
    const best: Match<T> = { from, to: from, values: [] };
    const arrive = (node: Node<T>, to: number): void => {
      if (node.values.length > 0 && to > best.to) Object.assign(best, { to, values: node.values });
      else if (to === best.to) best.values = [...new Set([...best.values, ...node.values])];
      step(node, to, MAX_FILLERS);
      const gap = node.next.get(GAP);
      for (let at = to; gap && at <= to + MAX_GAP_WORDS; at++) {
        step(gap, at, 1);
        if (tokens[at]?.kind === 'mark' || ENDS_GAP.has(tokens[at]?.word ?? '')) break;
      }
    };
    const step = (node: Node<T>, at: number, fillers: number): void => {
      const token = tokens[at];
      if (!token || at >= limit || node.next.size === 0) return;
      for (const form of token.forms) {
        const next = node.next.get(form);
        if (next) arrive(next, at + 1);
      }
      if (fillers > 0 && FILLERS.has(token.word)) step(node, at + 1, fillers - 1);
    };
    step(this.#root, from, 0);
    return best.to > from ? best : undefined;
  }
}

/** A determiner counts only at an end of the phrase, as in "try the". */
function stepsOf(phrase: string): string[] {
  return phrase
    .split(/([*#])/)
    .flatMap((part) => (part === GAP || part === '#' ? part : tokensOf(part).map(({ word }) => word)))
    .filter((word, index, all) => !DETERMINERS.has(word) || index === 0 || index === all.length - 1);
}
