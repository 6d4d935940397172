/** A value of extracted data, with the JSON Pointer that its evidence is kept under. */
export type Cell = { name: string; pointer: string; value: unknown };

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function isRecordList(value: unknown): value is object[] {
  return Array.isArray(value) && value.length > 0 && value.every(isObject);
}

/** The members of an object, with those of nested objects named as `author.name`. A list stays one cell. */
export function cellsOf(value: unknown, pointer = '', name = ''): Cell[] {
  if (!isObject(value)) return [{ name: name || 'value', pointer, value }];
  return Object.entries(value).flatMap(([key, member]) =>
    cellsOf(
      member,
      `${pointer}/${key.replaceAll('~', '~0').replaceAll('/', '~1')}`,
      name ? `${name}.${key}` : key,
    ),
  );
}

/** The entry for a pointer, or else for the nearest value that holds it. */
export function nearestEntry<Entry>(entries: Record<string, Entry>, pointer: string): Entry | undefined {
  if (Object.hasOwn(entries, pointer) || pointer === '') return entries[pointer];
  return nearestEntry(entries, pointer.slice(0, pointer.lastIndexOf('/')));
}

export function textOf(value: unknown): string {
  return typeof value === 'string' ? value : JSON.stringify(value ?? null);
}
