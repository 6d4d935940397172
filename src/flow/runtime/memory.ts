import { GannetError, isRecord, suggest } from '../../core/index.js';
import { MAX_DATA_BYTES } from '../limits.js';
import type { PageTotals } from '../page/page-totals.js';
import { stepFailed } from './failure.js';

export type Values = Record<string, unknown>;

/** `a.b[0].c` and `a.b.0.c` alike. */
export function keysOf(path: string): string[] {
  return path.split(/[.[\]]/).filter((key) => key !== '');
}

/** Follows only a value's own keys, so that no path leads to a prototype. */
export function valueAt(root: unknown, keys: readonly string[]): unknown {
  return keys.reduce(
    (value, key) =>
      typeof value === 'object' && value !== null && Object.hasOwn(value, key)
        ? (value as Values)[key]
        : undefined,
    root,
  );
}

/** A key with dots in it, as a spreadsheet's heading may have, comes before a path. */
export function valueNamed(values: Values, name: string): unknown {
  return Object.hasOwn(values, name) ? values[name] : valueAt(values, keysOf(name));
}

/** Sets an own key, also one named `__proto__`. */
export function put(target: object, key: string, value: unknown): void {
  Object.defineProperty(target, key, { value, enumerable: true, writable: true, configurable: true });
}

/** What placeholders read: the data that steps gathered, then the variables. Only the data is returned. */
export class Memory {
  readonly data: Values = {};
  readonly variables: Values;
  /** Of the pagination that is under way. */
  pages: PageTotals | undefined;
  readonly #sizes = new Map<string, number>();

  constructor(variables: Values) {
    this.variables = variables;
  }

  read(name: string, locals: Values = {}): unknown {
    return [locals, this.data, this.variables]
      .map((values) => valueNamed(values, name))
      .find((value) => value !== undefined);
  }

  require(name: string, locals: Values = {}): unknown {
    const value = this.read(name, locals);
    if (value !== undefined) return value;
    const keys = keysOf(name);
    const parent = keys.length > 1 ? this.read(keys.slice(0, -1).join('.'), locals) : undefined;
    const known = Object.keys(isRecord(parent) ? parent : { ...locals, ...this.data, ...this.variables });
    throw stepFailed(`{{${name}}} has no value. ${suggest(keys.at(-1) ?? name, known)}`);
  }

  /** Writes what was read from the page, which adds up over the pages of a pagination. */
  gather(name: string, value: unknown): void {
    const fresh = this.pages ? this.pages.add(name, value) : value;
    if (this.pages) this.#account(`\0${name}`, (this.#sizes.get(`\0${name}`) ?? 0) + sizeOf(fresh));
    this.write(name, fresh);
  }

  /** During `work` a name holds the current page's value; afterwards, also on failure, that of all pages. */
  async addingUp(totals: PageTotals, work: () => Promise<void>): Promise<void> {
    const outer = this.pages;
    this.pages = totals;
    try {
      await work();
    } finally {
      this.pages = outer;
      for (const [name, total] of totals.totals()) {
        this.#sizes.delete(`\0${name}`);
        this.gather(name, total);
      }
    }
  }

  write(name: string, value: unknown): void {
    this.#account(name, sizeOf(value));
    put(this.data, name, value ?? null);
  }

  #account(key: string, size: number): void {
    this.#sizes.set(key, size);
    if ([...this.#sizes.values()].reduce((sum, each) => sum + each, 0) <= MAX_DATA_BYTES) return;
    this.#sizes.delete(key);
    const message = `The data is over the limit of ${MAX_DATA_BYTES / 1e6} MB. Gather less in one run.`;
    throw new GannetError('too_large', message);
  }
}

function sizeOf(value: unknown): number {
  return JSON.stringify(value ?? null).length;
}
