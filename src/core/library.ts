import { createRequire } from 'node:module';
import { lazy } from './lazy.js';

/**
 * Loads a package on first use, from synchronous code. Most calls need few of them, and start-up time
 * counts. For a large CommonJS package this is also quicker than `import`, which scans it for names.
 */
export function library<T>(name: string): () => T {
  return lazy((): T => createRequire(import.meta.url)(name));
}
