import { distance } from 'fastest-levenshtein';

const bare = (name: string): string => name.toLowerCase().replace(/[-_\s]/g, '');

/** The known name that `name` was probably meant to be, if any is close. */
export function nearest(name: string, known: Iterable<string>): string | undefined {
  const typed = bare(name).slice(0, 100);
  let best: string | undefined;
  let bestDistance = Math.max(2, typed.length / 3) + 0.5;
  for (const candidate of known) {
    const spelled = bare(candidate);
    const related =
      Math.min(typed.length, spelled.length) > 3 && (spelled.includes(typed) || typed.includes(spelled));
    const edits = distance(typed, spelled);
    const candidateDistance = related ? Math.min(edits, 2 + edits / 100) : edits;
    if (candidateDistance < bestDistance) [best, bestDistance] = [candidate, candidateDistance];
  }
  return best;
}

/** A sentence that offers the nearest name, or else lists the known ones. */
export function suggest(name: string, known: readonly string[]): string {
  const match = nearest(name, known);
  if (match) return `Did you mean "${match}"?`;
  return known.length > 0 ? `Use one of: ${known.join(', ')}.` : 'Remove it.';
}
