import { isDeepStrictEqual } from 'node:util';
import { isRecord } from '../../core/index.js';

/** Adds up what the pages of one pagination gave, leaving out what a longer page only repeats. */
export class PageTotals {
  readonly #parts = new Map<string, unknown[]>();
  #previous = new Map<string, unknown[]>();
  #current = new Map<string, unknown[]>();
  #isSameUrl = false;

  turn({ isSameUrl }: { isSameUrl: boolean }): void {
    [this.#previous, this.#current] = [this.#current, new Map()];
    this.#isSameUrl = isSameUrl;
  }

  remember(key: string, list: unknown[]): void {
    this.#current.set(key, list);
  }

  /** How many of a list's items are the page before's whole list over again. */
  countRepeated(key: string, list: unknown[]): number {
    const before = this.#previous.get(key) ?? [];
    const mayRepeat = list.length > before.length || this.#isSameUrl;
    return mayRepeat && isDeepStrictEqual(list.slice(0, before.length), before) ? before.length : 0;
  }

  /** Records one page's value, and gives the part of it that is new. */
  add(name: string, value: unknown): unknown {
    const fresh = this.#newPart(name, value);
    const parts = this.#parts.get(name) ?? [];
    parts.push(fresh);
    this.#parts.set(name, parts);
    return fresh;
  }

  /** Lists are joined, also inside objects. Anything else becomes a list, with one entry a page. */
  totals(): [string, unknown][] {
    return [...this.#parts].map(([name, parts]) => [name, parts.some(holdsList) ? joined(parts) : parts]);
  }

  #newPart(key: string, value: unknown): unknown {
    if (isRecord(value))
      return Object.fromEntries(
        Object.entries(value).map(([name, item]) => [name, this.#newPart(`${key}\0${name}`, item)]),
      );
    if (!Array.isArray(value)) return value;
    this.remember(key, value);
    return value.slice(this.countRepeated(key, value));
  }
}

function holdsList(value: unknown): boolean {
  return Array.isArray(value) || (isRecord(value) && Object.values(value).some(holdsList));
}

/** Beside the lists, an object keeps the first page's values. */
function joined(parts: unknown[]): unknown {
  const present = parts.filter((part) => part !== undefined && part !== null);
  if (present.some(Array.isArray)) return present.flat();
  const records = present.filter(isRecord);
  if (records.length === 0) return present[0] ?? null;
  const keys = [...new Set(records.flatMap(Object.keys))];
  return Object.fromEntries(keys.map((key) => [key, joined(records.map((record) => record[key]))]));
}
