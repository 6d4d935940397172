import { GannetError } from '../core/index.js';

/** Words alone, with a capital or an article, which no selector of tag names has. */
const PLAIN_WORDS =
  /^(?=.*(\p{Lu}|\b(the|all|an|each|every|of|with|in|on|to|for)\b))[\p{L}\p{N}\s,'’&!?-]+\.?$/u;

/** Actions name their target in `selector`, or in an older key that may also hold a description. */
export function targetOf(step: { selector?: string }, described: string | undefined): string {
  const target = step.selector ?? described ?? '';
  if (step.selector === undefined && PLAIN_WORDS.test(target)) throw needsModel(`The target "${target}"`);
  return target;
}

export function isPlainWords(target: string): boolean {
  return PLAIN_WORDS.test(target);
}

export function needsModel(subject: string): GannetError {
  return new GannetError(
    'invalid_request',
    `${subject} is in plain words, which this version cannot act on. Give a selector, such as "#send" or "text=Send".`,
  );
}
