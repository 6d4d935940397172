import { rawTextOf } from '../../content/index.js';
import type { Box } from './page-text.js';

export const JSON_SCRIPTS = 'script[type*="json"]';

const MAX_JSON_DEPTH = 12;

/** A value in a script's JSON. Its path has no list positions, and a typed object names itself: `Product.offers.price`. */
export type JsonLeaf = { path: string; text: string };

const leaves = new WeakMap<Box, JsonLeaf[]>();

export function jsonLeavesOf(script: Box): JsonLeaf[] {
  let found = leaves.get(script);
  if (!found) {
    found = [];
    collect(parsed(rawTextOf(script.element)), [], found, 0);
    leaves.set(script, found);
  }
  return found;
}

function parsed(source: string): unknown {
  try {
    return JSON.parse(source.replace(/[\n\r\t]/g, ' '));
  } catch {
    // A page's broken JSON offers no values, which leaves its visible text to be read.
    return null;
  }
}

function collect(value: unknown, path: string[], found: JsonLeaf[], depth: number): void {
  if (value === null || depth > MAX_JSON_DEPTH) return;
  if (typeof value !== 'object') found.push({ path: path.join('.'), text: String(value).trim() });
  else if (Array.isArray(value)) for (const member of value) collect(member, path, found, depth + 1);
  else {
    const base = path.length === 0 && '@type' in value ? [String(value['@type'])] : path;
    for (const [key, member] of Object.entries(value)) {
      collect(member, key === '@graph' ? [] : [...base, key], found, depth + 1);
    }
  }
}
