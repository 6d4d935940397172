// How the words around an opinion change it: negation, wishes, conditions, the past, irony and degree.
import { isPause } from './clauses.js';
import { Phrases, type Range } from './phrases.js';
import type { Token } from './tokens.js';
import {
  COMPARATIVES,
  CONTRASTS,
  DETERMINERS,
  INTENSIFIERS,
  isEmphatic,
  NEGATORS,
  SOFTENERS,
} from './words/grammar.js';
import { setOf } from './words/list.js';

export type Stance = {
  value: number;
  /** The place of the negative that was applied. */
  negator?: number;
  /** The words say the opposite of what is meant, or mean it only by implication. */
  isTurned?: boolean;
  isEmphatic?: boolean;
};

/** Under this, a word only leans one way, and nothing around it is taken to turn it. */
export const FIRM = 1;
const MILD = 1.2;
export const MODERATE = 1.5;
export const STRONG = 3;

/** What is left of an opinion that is supposed, denied or softened, and what a stressed one grows to. */
const SUPPOSED_SHARE = 0.3;
const DENIED_SHARE = 0.75;
const SOFTENED_SHARE = 0.7;
const STRESSED_SHARE = 1.3;

const NEGATION_REACH = 5;
const CARRYING_REACH = 3;
/** These carry a negative on to the next verb, as in "I do not think that the food is good". */
const CARRIES_NEGATION = setOf('think, say, call, find, consider, able, or');
const FRAME_REACH = 7;
const MENDING_REACH = 4;
const DOUBTS = setOf(
  'should, could, would, wish, hope, if, be, until, said, claimed, supposedly, but, still',
);
const ENDS_NEGATION = setOf(
  'and, because, which, when, since, as, until, if, who, where, while, with, just, only',
);
const SUPERLATIVE_NEGATION = setOf('never, could, can, will, nothing, nowhere');

/** What follows these was wanted, and not had. */
const WISHES =
  Phrases.of(`wish, if only, could be, could have been, could have, should be, should have, would have been,
  would be * if, might have been, ought to be, needs, need to, need more, need some, needed more, need better, supposed to, meant to be, was hoping, were hoping,
  had hoped, hoped for, hoping for, expected, expecting, would expect, would think, thought * would, wanted to,
  could use, claims to, pretend, tries to be, trying to be, far from, less than, anything but, fail to, yet to,
  learn to, learn how, learn some, instead of, so much for, so called`);
/** What follows these is not the writer's verdict. */
const SUPPOSITIONS =
  Phrases.of(`if, unless, whether, looking for, in search of, heard, read, reviews, was told, were told,
  worried, afraid, feared, despite, in spite of, hope, hopefully, usually, normally, other places, unlike, to avoid, ignore the, nervous, terrified of`);
const FORMERLY = Phrases.of('used to, was once, were once');
const LAST_TIME = Phrases.of(
  'last time, last visit, previous visit, previously, in past, at first, first time',
);
const THIS_TIME = Phrases.of('this time, now, today, tonight, these days, this visit');
const MENDING = Phrases.of('fixed, solved, sorted out, resolved, got rid of, gone are, gone is');
const MENDED = Phrases.of(
  'been fixed, is fixed, now fixed, been solved, been resolved, been sorted, is gone, are gone, has gone, thing of past',
);
const IRONY =
  Phrases.of(`oh great, oh wonderful, oh joy, just great, gee thanks, thanks lot for, thanks for making,
  thanks for ruining, thanks for losing, great job losing, nice job losing, if you enjoy waiting, if you like waiting,
  if you enjoy being, if you like being, if you love waiting, love being ignored, love waiting, love paying`);

/** `spoken` are the phrases of the sentence, whose own negatives apply to nothing else. */
export function stanceOf(sentence: Token[], phrase: Range, value: number, spoken: Range[]): Stance {
  const negator = negatorOf(sentence, phrase, spoken);
  if (Math.abs(value) < FIRM) return { value: negator === undefined ? value : 0 };
  const lead = leadOf(sentence, phrase);
  if (negator !== undefined) {
    const stance = negated(sentence, phrase, value, negator);
    return SUPPOSITIONS.occursIn(sentence, lead)
      ? { ...stance, value: stance.value * SUPPOSED_SHARE }
      : stance;
  }
  return framed(sentence, phrase, lead, value) ?? graded(sentence, phrase, value);
}

/** The nearest negative before a phrase, within its clause. */
export function negatorOf(sentence: Token[], phrase: Range, spoken: Range[]): number | undefined {
  let reach = NEGATION_REACH;
  for (let at = phrase.from - 1; at >= 0 && reach > -CARRYING_REACH; at--) {
    const token = sentence[at];
    if (!token || isPause(token) || CONTRASTS.has(token.word)) break;
    if (ENDS_NEGATION.has(token.word) && !NEGATORS.has(sentence[at - 1]?.word ?? '') && token.word !== 'as')
      break;
    if (NEGATORS.has(token.word) && reach > 0 && isFree(sentence, at, spoken)) return at;
    if (CARRIES_NEGATION.has(token.word)) reach = NEGATION_REACH;
    else if (!INTENSIFIERS.has(token.word) && !DETERMINERS.has(token.word)) reach--;
  }
  return undefined;
}

/** The negative of "no complaints" is spent, while that of "not even" goes on to the next word. */
function isFree(sentence: Token[], at: number, spoken: Range[]): boolean {
  const holder = spoken.find(({ from, to }) => from <= at && at < to && to - from > 1);
  return !holder || ['even', 'one', 'been', 'have'].includes(sentence[holder.to - 1]?.word ?? '');
}

function negated(sentence: Token[], phrase: Range, value: number, negator: number): Stance {
  const words = sentence.slice(negator, phrase.to).map(({ word }) => word);
  const isAbsolute = [words[0], sentence[negator - 1]?.word].some((word) =>
    SUPERLATIVE_NEGATION.has(word ?? ''),
  );
  const isPeak = (word: string): boolean =>
    (COMPARATIVES.has(word) && word !== 'less') ||
    (words[0] === 'never' && ['such', 'so', 'this'].includes(word));
  // "Could not be happier" and "never been so insulted" are as strong as an opinion gets.
  if (isAbsolute && words.some(isPeak))
    return { value: Math.sign(value) * STRONG, negator, isEmphatic: true };
  return { value: value > 0 ? -Math.min(value, 2) : Math.min(-value, 2) * DENIED_SHARE, negator };
}

/** The words that lead up to a phrase, back to the last pause or turn. */
function leadOf(sentence: Token[], phrase: Range): Range {
  const stops = (token: Token): boolean => isPause(token) || CONTRASTS.has(token.word);
  let from = phrase.from;
  for (
    let token = sentence[from - 1];
    token && phrase.from - from < FRAME_REACH;
    token = sentence[from - 1]
  ) {
    if (stops(token) && token.word !== 'despite' && sentence[from - 2]?.word !== 'anything') break;
    if (token.word === 'and' && phrase.from - from > 1) break;
    from--;
  }
  return { from, to: phrase.from };
}

function framed(sentence: Token[], phrase: Range, lead: Range, value: number): Stance | undefined {
  const after = { from: phrase.to, to: sentence.length };
  if (LAST_TIME.occursIn(sentence, lead) && THIS_TIME.occursIn(sentence, after)) return { value: 0 };
  if (FORMERLY.occursIn(sentence, lead)) return { value: -Math.sign(value) * MILD, isTurned: true };
  return value > 0 ? framedPraise(sentence, phrase, lead) : framedComplaint(sentence, phrase, lead, value);
}

function framedPraise(sentence: Token[], phrase: Range, lead: Range): Stance | undefined {
  const wordAt = (at: number): string => sentence[at]?.word ?? '';
  const before = wordAt(phrase.from - 1);
  // "I politely asked" praises only the writer.
  if (['i', 'we'].includes(before) && wordAt(phrase.from).endsWith('ly') && phrase.to - phrase.from === 1)
    return { value: 0 };
  const isQuoted = phrase.from > 1 && /["“]/.test(before) && /["”]/.test(wordAt(phrase.to));
  const isWanted = (before === 'be' && wordAt(phrase.from - 2) === 'would') || isWishedFor(sentence, lead);
  if (isQuoted || isWanted || ['too', 'less', 'overly'].includes(before) || IRONY.occursIn(sentence))
    return { value: -MODERATE, isTurned: true };
  return SUPPOSITIONS.occursIn(sentence, lead) ? { value: 0 } : undefined;
}

function framedComplaint(sentence: Token[], phrase: Range, lead: Range, value: number): Stance | undefined {
  if (['less', 'fewer'].includes(sentence[phrase.from - 1]?.word ?? ''))
    return { value: isWishedFor(sentence, lead) ? -MILD : MILD, isTurned: true };
  if (isMended(sentence, phrase, lead)) return { value: MODERATE, isTurned: true };
  return SUPPOSITIONS.occursIn(sentence, lead) ? { value: value * SUPPOSED_SHARE } : undefined;
}

/** As in "they fixed the slow service" and "the leak has been fixed". */
function isMended(sentence: Token[], phrase: Range, lead: Range): boolean {
  const near = { from: Math.max(lead.from, phrase.from - MENDING_REACH), to: phrase.from };
  const after = { from: phrase.to, to: Math.min(sentence.length, phrase.to + MENDING_REACH + 1) };
  if (!MENDING.occursIn(sentence, near) && !MENDED.occursIn(sentence, after)) return false;
  const doubts = (token: Token): boolean => NEGATORS.has(token.word) || DOUBTS.has(token.word);
  return !sentence.slice(lead.from, after.to).some(doubts);
}

/** "As expected" and "all you need" are no wishes. */
function isWishedFor(sentence: Token[], lead: Range): boolean {
  return WISHES.find(sentence, lead).some(({ from, to }) => {
    const isMet = ['as', 'than', 'you', 'everything', 'what', 'all', 'if'].includes(
      sentence[from - 1]?.word ?? '',
    );
    return !isMet && lead.to - to <= 4;
  });
}

function graded(sentence: Token[], phrase: Range, value: number): Stance {
  const words = sentence.slice(Math.max(0, phrase.from - 2), phrase.from).map(({ word }) => word);
  if (words.some((word) => SOFTENERS.has(word)))
    return { value: Math.sign(value) * Math.max(FIRM, Math.abs(value) * SOFTENED_SHARE) };
  const text = sentence[phrase.from]?.text ?? '';
  const isShouted = text.length > 3 && text === text.toUpperCase() && text !== text.toLowerCase();
  const isStressed = words.some((word) => INTENSIFIERS.has(word));
  return {
    value: isStressed ? value * STRESSED_SHARE : value,
    isEmphatic: isShouted || words.some(isEmphatic),
  };
}
