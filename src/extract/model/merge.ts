import { isRecord } from '../../core/index.js';

/** Whether a value says nothing: it is null or blank, or holds only what is. */
export function isNothing(value: unknown): boolean {
  if (typeof value === 'object' && value !== null) return Object.values(value).every(isNothing);
  return value === null || value === undefined || value === '';
}

/** Two answers of one shape as one. The earlier value stands, and a list gains the items that it lacks. */
export function mergeAnswers(earlier: unknown, later: unknown): unknown {
  if (Array.isArray(earlier) && Array.isArray(later)) return mergeLists(earlier, later);
  if (!isRecord(earlier) || !isRecord(later))
    return earlier === undefined || (isNothing(earlier) && !isNothing(later)) ? later : earlier;
  const [first, second] = [new Map(Object.entries(earlier)), new Map(Object.entries(later))];
  const keys = new Set([...first.keys(), ...second.keys()]);
  return Object.fromEntries([...keys].map((key) => [key, mergeAnswers(first.get(key), second.get(key))]));
}

function mergeLists(earlier: unknown[], later: unknown[]): unknown[] {
  const known = new Set(earlier.map(keyOf));
  const fresh = later.filter((item) => !isNothing(item) && !known.has(keyOf(item)));
  const [last, next] = [earlier.at(-1), fresh[0]];
  if (!areHalvesOfOne(last, next)) return [...earlier, ...fresh];
  return [...earlier.slice(0, -1), mergeAnswers(last, next), ...fresh.slice(1)];
}

/** A record on both sides of a cut comes back twice, each time with some of its values. */
function areHalvesOfOne(first: unknown, second: unknown): boolean {
  if (!isRecord(first) || !isRecord(second)) return false;
  const shared = Object.keys(first).filter(
    (key) => typeof first[key] !== 'object' && !isNothing(first[key]) && !isNothing(second[key]),
  );
  return (
    shared.some((key) => typeof first[key] === 'string') && shared.every((key) => first[key] === second[key])
  );
}

function keyOf(item: unknown): string {
  return JSON.stringify(item, (_, value) =>
    isRecord(value)
      ? Object.fromEntries(
          Object.entries(value)
            .filter(([, member]) => !isNothing(member))
            .sort(),
        )
      : value,
  );
}
