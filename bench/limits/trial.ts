import type { Gannet } from '../../src/index.js';
import type { Tenant } from '../../test/support/server.js';
import type { Routes } from '../../test/support/site.js';

export type Bench = {
  gannet: Gannet;
  api: Tenant;
  /** Writes a scratch file, and gives its path. */
  file(content: string | Uint8Array): string;
  /** Starts a site on loopback, and gives its address. */
  serve(routes: Routes): Promise<string>;
};

export type Trial = {
  /** The constant, as `folder/NAME`. */
  limit: string;
  /** Given one more than the limit. */
  run(past: number, bench: Bench): unknown;
  /** What the error or the result, as JSON, must say. By default, an error must name the limit. */
  says?: RegExp;
  isLarge?: boolean;
};

export const text = (length: number): string => 'a'.repeat(length);

export const list = <T>(length: number, item: (index: number) => T): T[] =>
  Array.from({ length }, (_, index) => item(index));

export const record = <T>(length: number, value: T): Record<string, T> =>
  Object.fromEntries(list(length, (index) => [`k${index}`, value]));
