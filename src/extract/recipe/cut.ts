import type { Rule } from './schema.js';

export type Cut = Pick<Rule, 'prefix' | 'suffix' | 'after' | 'before' | 'split' | 'slice'>;

/** Each gives what is left of a text, or undefined if the text lacks the affix. */
const TRIMS: [
  'prefix' | 'suffix' | 'after' | 'before',
  (text: string, affix: string) => string | undefined,
][] = [
  ['prefix', (text, affix) => (isAt(text, affix, 0) ? text.slice(affix.length) : undefined)],
  [
    'suffix',
    (text, affix) =>
      isAt(text, affix, text.length - affix.length) ? text.slice(0, -affix.length) : undefined,
  ],
  ['after', (text, affix) => sliceAround(text, affix, 'after')],
  ['before', (text, affix) => sliceAround(text, affix, 'before')],
];

/** Words identify a text, so they must be there. Mere punctuation is trimmed where it occurs. */
export function isWording(affix: string | undefined): boolean {
  return affix !== undefined && /\p{L}/u.test(affix);
}

export function hasWording({ prefix, suffix, after, before }: Cut): boolean {
  return [prefix, suffix, after, before].some(isWording);
}

/** The parts of a text that a rule keeps: none if its words are missing, several if it splits a list. */
export function cut(whole: string, rule: Rule): string[] {
  const { split, slice } = rule;
  let text = whole;
  for (const [key, trim] of TRIMS) {
    const affix = rule[key];
    if (!affix) continue;
    const rest = trim(text, affix);
    // A label has already identified the text.
    if (rest === undefined && isWording(affix) && !rule.label && !rule.column) return [];
    text = rest ?? text;
  }
  const parts = split ? text.split(split) : [text];
  const kept = slice ? [parts.slice(...slice).join(split)] : parts;
  return kept.map((part) => part.trim()).filter((part) => part !== '');
}

function sliceAround(text: string, affix: string, side: 'after' | 'before'): string | undefined {
  const at = indexOf(text, affix, side === 'after' ? 0 : 1);
  if (at < 0) return undefined;
  return side === 'after' ? text.slice(at + affix.length) : text.slice(0, at);
}

function isAt(text: string, affix: string, at: number): boolean {
  return at >= 0 && text.slice(at, at + affix.length).toLowerCase() === affix.toLowerCase();
}

/** A word is not found inside another. */
function indexOf(text: string, affix: string, from: number): number {
  const isWord = /^[a-z]/i.test(affix);
  let at = text.indexOf(affix, from);
  while (at > 0 && isWord && /[a-z]/i.test(text.charAt(at - 1))) at = text.indexOf(affix, at + 1);
  return at;
}
