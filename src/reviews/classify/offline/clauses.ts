import type { Range } from './phrases.js';
import type { Token } from './tokens.js';
import { CONTRASTS, DETERMINERS, JOINTS } from './words/grammar.js';
import { setOf } from './words/list.js';

/** `isContrast` is true of one that starts with "but" or its like. */
export type Clause = Range & { isContrast: boolean };

const ABBREVIATIONS = setOf('dr, mr, mrs, ms, st, ave, vs, approx, prof, e, g, a, p');
const COPULAS = setOf('is, are, was, were');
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

/** Cuts a sentence at its pauses and conjunctions, and where it runs on, but never inside a phrase. */
export function clausesOf(sentence: Token[], opinions: Range[], topics: Range[]): Clause[] {
  const phrases = [...opinions, ...topics];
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
    if (runsOn(sentence, { from, to: at }, opinions, topics)) {
      close(at);
      from = at;
    }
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

/** In "food was great service was slow", a verdict is complete and another subject has its own verb. */
function runsOn(sentence: Token[], clause: Range, opinions: Range[], topics: Range[]): boolean {
  if (!opinions.some(({ to }) => to === clause.to)) return false;
  const start = clause.to + Number(DETERMINERS.has(sentence[clause.to]?.word ?? ''));
  const subject = topics.find(({ from }) => from === start);
  const isCopula = (token?: Token): boolean => COPULAS.has(token?.word ?? '');
  if (!subject || !isCopula(sentence[subject.to])) return false;
  const said = sentence.slice(clause.from, clause.to);
  const verb = said.findLastIndex(isCopula);
  // In "it is a shame the food was cold" and "I was told the food was good", the first verb has no subject of ours.
  return verb > 0 && topics.some(({ to }) => to === clause.from + verb);
}

/** As in "it was cold though" and "it has not come yet". */
function isAfterthought(sentence: Token[], at: number): boolean {
  const next = sentence[at + 1];
  return (
    ['though', 'yet'].includes(sentence[at]?.word ?? '') && (!next || isPause(next) || next.word === 'to')
  );
}
