import type { Range } from './phrases.js';
import type { Token } from './tokens.js';
import { CONTRASTS, JOINTS } from './words/grammar.js';
import { setOf } from './words/list.js';

/** `isContrast` is true of one that starts with "but" or its like. */
export type Clause = Range & { isContrast: boolean };

const ABBREVIATIONS = setOf('dr, mr, mrs, ms, st, ave, vs, approx, prof, e, g, a, p');
const QUOTES = setOf('", “, ”');
/** A text with no punctuation is cut this often, which keeps the work on it linear. */
const MAX_SENTENCE_TOKENS = 120;
const MIN_WRAPPED_WORDS = 8;

export function sentencesOf(tokens: Token[]): Token[][] {
  const sentences: Token[][] = [];
  let sentence: Token[] = [];
  for (const [index, token] of tokens.entries()) {
    sentence.push(token);
    if (endsSentence(tokens, index) || sentence.length >= MAX_SENTENCE_TOKENS) {
      sentences.push(sentence);
      sentence = [];
    }
  }
  return [...sentences, sentence].filter((one) => one.some(({ kind }) => kind !== 'mark'));
}

function endsSentence(tokens: Token[], index: number): boolean {
  const word = tokens[index]?.word ?? '';
  if (tokens[index]?.kind === 'symbol')
    return /^\p{So}/u.test(word) && /^\p{Lu}/u.test(tokens[index + 1]?.text ?? '');
  if (word === '.') return !ABBREVIATIONS.has(tokens[index - 1]?.word ?? '');
  // A line that was only wrapped goes on in lower case.
  if (word === '\n') return !/^\p{Ll}/u.test(tokens[index + 1]?.text ?? '') || !isWrapped(tokens, index);
  return /^[.!?…。]/.test(word);
}

function isWrapped(tokens: Token[], index: number): boolean {
  return (
    index >= MIN_WRAPPED_WORDS &&
    tokens.slice(index - MIN_WRAPPED_WORDS, index).every(({ word }) => word !== '\n')
  );
}

export function isPause({ kind, word }: Token): boolean {
  return kind === 'mark' && !QUOTES.has(word) && word !== '\n';
}

/** Cuts a sentence at its pauses and conjunctions, but never inside one of `phrases`. */
export function clausesOf(sentence: Token[], phrases: Range[]): Clause[] {
  const clauses: Clause[] = [];
  let from = 0;
  let isContrast = false;
  const close = (to: number): void => {
    if (sentence.slice(from, to).some(({ kind }) => kind !== 'mark')) {
      clauses.push({ from, to, isContrast });
      isContrast = false;
    }
  };
  for (const [at, token] of sentence.entries()) {
    const isTurn = CONTRASTS.has(token.word) && !isAfterthought(sentence, at);
    if (!isTurn && !isPause(token) && !JOINTS.has(token.word)) continue;
    if (phrases.some((phrase) => phrase.from <= at && at < phrase.to && phrase.to - phrase.from > 1))
      continue;
    close(isTurn && sentence[at - 1]?.word === 'even' ? at - 1 : at);
    from = at + 1;
    isContrast ||= isTurn;
  }
  close(sentence.length);
  return clauses;
}

/** As in "it was cold though" and "it has not come yet". */
function isAfterthought(sentence: Token[], at: number): boolean {
  const next = sentence[at + 1];
  return (
    ['though', 'yet'].includes(sentence[at]?.word ?? '') && (!next || isPause(next) || next.word === 'to')
  );
}
