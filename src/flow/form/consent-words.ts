export const ACCEPT_WORDS = [
  'accept',
  'akzept',
  'agree',
  'zustimm',
  'verstanden',
  'klar',
  'ok',
  'allow',
  'got it',
];

const REFUSAL = /\b(not|no|don.t|without|reject|decline|disagree|only|nicht|nur|ohne|ablehnen|sans)\b/i;
const LONGEST_LABEL = 60;

/**
 * The position of the label that accepts, or -1. Earlier words win. A short word must stand alone, since
 * "ok" is also in "Cookie settings".
 */
export function bestAcceptance(labels: string[], words: readonly string[]): number {
  for (const word of words) {
    const position = labels.findIndex((label) => says(label.toLowerCase(), word.toLowerCase()));
    if (position >= 0) return position;
  }
  return -1;
}

function says(label: string, word: string): boolean {
  if (label.length > LONGEST_LABEL || (REFUSAL.test(label) && !REFUSAL.test(word))) return false;
  const spaced = (text: string): string => ` ${text.replace(/[^\p{L}\p{N}]+/gu, ' ').trim()}`;
  if (word.length > 4) return label.includes(word);
  return `${spaced(label)} `.replace(' okay ', ' ok ').includes(`${spaced(word)} `);
}
