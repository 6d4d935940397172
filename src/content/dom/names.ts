const SLOTS = 4096;
const MAX_KEPT_LENGTH = 64;

const recent: string[] = new Array(SLOTS).fill('');

/**
 * The lower-case tag or attribute name at a place in `html`. Equal names are one shared string, so that
 * every later comparison and look-up of them is by identity.
 */
export function nameAt(html: string, start: number, end: number, hash: number): string {
  const slot = hash & (SLOTS - 1);
  const known = recent[slot] ?? '';
  if (known.length === end - start && html.startsWith(known, start)) return known;
  const name = html.slice(start, end).toLowerCase();
  if (name === known || name.length > MAX_KEPT_LENGTH) return name;
  // Use as a key makes V8 share the string, and frees it from the page that it was cut from.
  const [shared = name] = Object.keys({ [name]: true });
  recent[slot] = shared;
  return shared;
}
