import { isRecord } from '../../core/index.js';

/** The keys that form instructions look up in their data. */
export function dataKeysOf(part: unknown): string[] {
  if (Array.isArray(part)) return part.flatMap(dataKeysOf);
  if (!isRecord(part)) return [];
  const own = [part.data_key, part.wait_for_data_key, part.key].filter((key) => typeof key === 'string');
  return [...own, ...Object.values(part).flatMap(dataKeysOf)];
}
