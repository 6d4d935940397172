import type { Rule } from './schema.js';

export type Cut = Pick<Rule, 'prefix' | 'suffix' | 'after' | 'before' | 'split' | 'slice'>;

/** Words identify a text, so they must be there. Mere punctuation is trimmed where it occurs. */
export function isWording(affix: string | undefined): boolean {
  return affix !== undefined && /\p{L}/u.test(affix);
}

export function hasWording({ prefix, suffix, after, before }: Cut): boolean {
  return [prefix, suffix, after, before].some(isWording);
}

/** The parts of a text that a rule keeps: none if its words are missing, several if it splits a list. */
export function cut(whole: string, { prefix, suffix, after, before, split, slice }: Cut): string[] {
  let text: string | undefined = whole;
  if (prefix) text = dropping(text, prefix, isAt(text, prefix, 0) ? text.slice(prefix.length) : undefined);
  if (suffix && text)
    text = dropping(
      text,
      suffix,
      isAt(text, suffix, text.length - suffix.length) ? text.slice(0, -suffix.length) : undefined,
    );
  if (after && text) {
    const at = indexOf(text, after, 0);
    text = dropping(text, after, at < 0 ? undefined : text.slice(at + after.length));
  }
  if (before && text) {
    const at = indexOf(text, before, 1);
    text = dropping(text, before, at < 0 ? undefined : text.slice(0, at));
  }
  if (!text) return [];
  const parts = split ? text.split(split) : [text];
  const kept = slice ? [parts.slice(...slice).join(split)] : parts;
  return kept.map((part) => part.trim()).filter((part) => part !== '');
}

function dropping(text: string, affix: string, rest: string | undefined): string | undefined {
  return rest ?? (isWording(affix) ? undefined : text);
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
