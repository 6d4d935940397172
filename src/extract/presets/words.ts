const LONGEST_COMPARED = 300;

/** A pattern's source for any phrase of a list, which commas or line breaks divide. Longer phrases are tried first. */
export function anyOf(phrases: string): string {
  const each = phrases.trim().split(/\s*[,\n]\s*/);
  return `(?:${each.sort((a, b) => b.length - a.length).join('|')})`;
}

/** Letters of the scripts that put spaces between words. A Unicode class would be slow to compile. */
const LETTER = '[a-zà-öø-ɏͰ-ԯ]';

/** Matches any phrase of a list as whole words. */
export function wordPattern(phrases: string): RegExp {
  return new RegExp(`(?<!${LETTER})${anyOf(phrases)}(?!${LETTER})`, 'i');
}

/** Only the letters and digits of a text, in lower case. */
export function bare(text: string): string {
  return text.toLowerCase().replace(/[^\da-z\u00c0-\u1fff\u3040-\ud7af]/g, '');
}

/** `productCard__old-price` becomes `product card old price`. */
export function splitName(name: string): string {
  return name
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .replace(/[\s_-]+/g, ' ')
    .toLowerCase();
}

/** How much two names agree, from 0 to 1. One that holds the other, as a title holds a name, scores high. */
export function agreement(a: string, b: string): number {
  const [ours, theirs] = [pairsOf(a), pairsOf(b)];
  const shared = [...ours].filter((pair) => theirs.has(pair)).length;
  return (
    shared && (shared / Math.min(ours.size, theirs.size) + shared / Math.max(ours.size, theirs.size)) / 2
  );
}

function pairsOf(text: string): Set<string> {
  const letters = bare(text.slice(0, LONGEST_COMPARED));
  const length = /[\u3040-\ud7af]/.test(letters) ? 2 : 3;
  const count = letters ? Math.max(1, letters.length - length + 1) : 0;
  return new Set(Array.from({ length: count }, (_, at) => letters.slice(at, at + length)));
}
