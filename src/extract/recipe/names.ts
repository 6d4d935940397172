/** Words that say nothing about which value an element holds. */
const FILLER = new Set([
  'the',
  'of',
  'our',
  'your',
  'product',
  'item',
  'value',
  'text',
  'lbl',
  'label',
  'js',
  'div',
  'span',
  'content',
  'field',
]);

/** Words that pages use for one thing. The first stands for the rest. */
const SYNONYMS = [
  ['name', 'title', 'headline'],
  ['price', 'cost'],
  ['brand', 'manufacturer', 'make', 'maker', 'mfr', 'mfg'],
  ['author', 'byline', 'writer'],
  ['phone', 'tel', 'telephone'],
  ['description', 'desc', 'summary'],
  ['image', 'img', 'photo'],
  ['availability', 'stock'],
  ['colour', 'color'],
];

const QUALIFIER =
  /^(?:list|was|old|retail|msrp|rrp|regular|original|save|saving|shipping|related|similar|total|min|max)$/;

const CANONICAL = new Map(SYNONYMS.flatMap((group) => group.map((word) => [word, group[0] ?? word])));

/** The meaningful words of a field's name, a label or a class: `lblOurPrice` and `Prices:` both give `price`. */
export function wordsOf(name: string): string[] {
  const words =
    name
      .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
      .toLowerCase()
      .match(/\p{L}{2,}|\d{2,}/gu) ?? [];
  const meaningful = words
    .filter((word) => !FILLER.has(word))
    .map((word) => word.replace(/(?<=.{3}[^s])s$/, ''));
  return [...new Set(meaningful.map((word) => CANONICAL.get(word) ?? word))];
}

/** From 0, for names with no word in common, to 1 for the same words. */
export function likeness(a: string[], b: string[]): number {
  const shared = a.filter((word) => b.includes(word)).length;
  return shared === 0 ? 0 : shared / (a.length + b.length - shared);
}

/** Whether a name has a word that makes it mean something else: a list price is not the price. */
export function isQualified(words: string[], expected: string[]): boolean {
  return words.some((word) => QUALIFIER.test(word) && !expected.includes(word));
}

/** A quick first test for names that may hold one of these words. */
export function mentionOf(words: string[]): RegExp {
  const all = words.flatMap((word) => SYNONYMS.find(([first]) => first === word) ?? word);
  return new RegExp(all.join('|') || '(?!)', 'i');
}
