import { type Token, tokensOf } from './tokens.js';
import { DETERMINERS, FILLERS } from './words/grammar.js';
import { listOf } from './words/list.js';

/** Tokens `from` up to, but not including, `to`. */
export type Range = { from: number; to: number };

/** `values` has those of every phrase of this length, the one that is spelled as the text first. */
export type Match<T> = Range & { values: T[] };

type Node<T> = { next: Map<string, Node<T>>; values: T[] };

const NONE: never[] = [];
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
  find(tokens: Token[], range?: Range): Match<T>[] {
    const matches: Match<T>[] = [];
    const limit = range?.to ?? tokens.length;
    for (let at = range?.from ?? 0; at < limit; at++) {
      const match = this.#longestAt(tokens, at, limit);
      if (!match) continue;
      matches.push(match);
      at = match.to - 1;
    }
    return matches;
  }

  occursIn(tokens: Token[], range?: Range): boolean {
    const limit = range?.to ?? tokens.length;
    for (let at = range?.from ?? 0; at < limit; at++) if (this.#longestAt(tokens, at, limit)) return true;
    return false;
  }

  /** The values of the longest match at every place, overlaps included. */
  valuesIn(tokens: Token[], { from, to }: Range): Set<T> {
    const values = new Set<T>();
    for (let at = from; at < to; at++)
      for (const value of this.#longestAt(tokens, at, to)?.values ?? NONE) values.add(value);
    return values;
  }

  #longestAt(tokens: Token[], at: number, limit: number): Match<T> | undefined {
    if (!this.#mayStart(tokens[at])) return undefined;
    const search = new Search<T>(tokens, at, limit);
    search.step(this.#root, at, 0);
    return search.best.to > at ? search.best : undefined;
  }

  #mayStart(token: Token | undefined): boolean {
    for (const form of token?.forms ?? NONE) if (this.#root.next.has(form)) return true;
    return false;
  }
}

/** Follows every phrase that starts at one place, and keeps the longest. */
class Search<T> {
  readonly best: Match<T>;

  constructor(
    private readonly tokens: Token[],
    from: number,
    private readonly limit: number,
  ) {
    this.best = { from, to: from, values: [] };
  }

  step(node: Node<T>, at: number, fillers: number): void {
    const token = this.tokens[at];
    if (!token || at >= this.limit || node.next.size === 0) return;
    for (const form of token.forms) {
      const next = node.next.get(form);
      if (next) this.#arrive(next, at + 1);
    }
    if (fillers > 0 && FILLERS.has(token.word)) this.step(node, at + 1, fillers - 1);
  }

  #arrive(node: Node<T>, to: number): void {
    const { best, tokens } = this;
    if (node.values.length > 0 && to >= best.to) {
      best.values = to > best.to ? node.values : [...new Set([...best.values, ...node.values])];
      best.to = to;
    }
    this.step(node, to, MAX_FILLERS);
    const gap = node.next.get(GAP);
    for (let at = to; gap && at <= to + MAX_GAP_WORDS; at++) {
      this.step(gap, at, 1);
      if (tokens[at]?.kind === 'mark' || ENDS_GAP.has(tokens[at]?.word ?? '')) break;
    }
  }
}

/** A determiner counts only at an end of the phrase, as in "try the". */
function stepsOf(phrase: string): string[] {
  return phrase
    .split(/([*#])/)
    .flatMap((part) => (part === GAP || part === '#' ? part : tokensOf(part).map(({ word }) => word)))
    .filter((word, index, all) => !DETERMINERS.has(word) || index === 0 || index === all.length - 1);
}
