import { readFileSync } from 'node:fs';

/** A file of this package, by its path from the root, whether the caller runs from src/ or from dist/. */
export function packageFile(path: string): URL {
  return new URL(`../../${path}`, import.meta.url);
}

export const VERSION: string = JSON.parse(readFileSync(packageFile('package.json'), 'utf8')).version;
