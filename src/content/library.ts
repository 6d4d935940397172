import { createRequire } from 'node:module';
import { lazy } from '../core/index.js';

/** Loads a library on first use, from synchronous code. Most pages need few of them, and start-up time counts. */
export function library<T>(name: string): () => T {
  return lazy((): T => createRequire(import.meta.url)(name));
}
