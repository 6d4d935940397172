import { attributeBitOf } from './scanned.js';

const SLOTS = 4096;
const MAX_KEPT_LENGTH = 64;

export type Name = { text: string; attributeBit: number };

const NO_NAME: Name = { text: '', attributeBit: 0 };
const recent: Name[] = Array.from({ length: SLOTS }, () => NO_NAME);

/**
 * The lower-case tag or attribute name at a place in `html`. Equal names are one shared string, so that
 * every later comparison and look-up of them is by identity.
 */
export function nameAt(html: string, start: number, end: number, hash: number): Name {
  const slot = hash & (SLOTS - 1);
  const known = recent[slot] ?? NO_NAME;
  if (known.text.length === end - start && html.startsWith(known.text, start)) return known;
  return remember(html.slice(start, end), slot);
}

function remember(written: string, slot: number): Name {
  const lower = written.toLowerCase();
  const known = recent[slot];
  if (known?.text === lower) return known;
  // Use as a key makes V8 share the string, and frees it from the page that it was cut from.
  const holder: Record<string, true> = Object.create(null);
  holder[lower] = true;
  const text = Object.keys(holder)[0] ?? lower;
  const name = { text, attributeBit: attributeBitOf(text) };
  if (text.length <= MAX_KEPT_LENGTH) recent[slot] = name;
  return name;
}
