// Complaints that are made with no word of complaint: a long wait, an excess, something that did not happen.
import { Phrases, type Range } from './phrases.js';
import { negatorOf, type Stance } from './stance.js';
import { numberOf, type Token } from './tokens.js';
import { NEGATORS } from './words/grammar.js';
import { setOf } from './words/list.js';

const MINUTES = new Map(
  Object.entries({ min: 1, minute: 1, hr: 60, hour: 60, day: 1440, week: 10_080, month: 43_200 }),
);
const LONG_WAIT_MINUTES = 15;
const VERY_LONG_WAIT_MINUTES = 45;

const DELAY =
  Phrases.of(`wait, took, take, queue, in line, stood, sat for, sat there, on hold, to get, to arrive, to come,
  to be seated, to be served, to be seen, to bring, before anyone, before someone, before we, before i, still, minute later`);
const DELIVERY = Phrases.of(
  'came, arrived, delivered, got back, replied, ready, seated, served, seen, done, fixed, turned up, showed up, called back, answered, sorted, in and out',
);
const PROMPTLY = Phrases.of('only, just, within, under, less than, in #, in about, in minutes');
const ASKING_FOR_CHANGE =
  Phrases.of(`i wish, we wish, wish they, wish there, wish it, if only, could have been, needs to,
  they need to, staff need to, they should, staff should, needs more, needed more, ought to, please fix, please add,
  please bring back, would have preferred, would have liked, wanted to like, wanted to love`);
const NOT_A_WAIT = setOf('ago, away, walk, drive, old, trip, stay, course, class, massage, session, tour');
const NOT_AN_EXCESS = setOf('and, but, so, i, we, the, it, with, for, as, is, was, if, because, in, at');

/** `isWait` marks a time that was spent waiting. */
export type Implication = Range & Stance & { isWait?: boolean };

/** `spoken` are the phrases that already say something. */
export function implicationsOf(sentence: Token[], clause: Range, spoken: Range[]): Implication[] {
  const found: Implication[] = [];
  for (let at = clause.from; at < clause.to; at++) {
    const stance = waitAt(sentence, at, clause) ?? excessAt(sentence, at, spoken);
    if (stance) found.push({ from: at, to: at + 1, ...stance });
  }
  return found;
}

/** Whoever asks for a change is not content. */
export function isWish(sentence: Token[], clause: Range): boolean {
  return ASKING_FOR_CHANGE.occursIn(sentence, clause);
}

/** A negative that no opinion accounts for. Reviewers seldom mention what did not happen unless it should have. */
export function hasBareNegative(sentence: Token[], clause: Range, spoken: Range[]): boolean {
  return sentence.some(
    ({ word }, at) =>
      at >= clause.from &&
      at < clause.to &&
      NEGATORS.has(word) &&
      !spoken.some(({ from, to }) => from <= at && at < to),
  );
}

/** The length of the time whose unit is at this place. */
export function minutesAt(sentence: Token[], at: number): number | undefined {
  const token = sentence[at];
  const unit = token && MINUTES.get(token.forms[1] ?? token.word);
  if (!token || !unit) return undefined;
  const before = sentence[at - 1];
  const count = numberOf(before) ?? (['a', 'an', 'half'].includes(before?.word ?? '') ? 1 : undefined);
  if (count === undefined) return unit > 1 && token.word.endsWith('s') ? unit * 2 : undefined;
  return unit * count * ([before, sentence[at - 2]].some((one) => one?.word === 'half') ? 0.5 : 1);
}

function waitAt(sentence: Token[], at: number, clause: Range): Omit<Implication, keyof Range> | undefined {
  const minutes = minutesAt(sentence, at);
  if (minutes === undefined || NOT_A_WAIT.has(sentence[at + 1]?.word ?? '')) return undefined;
  const isDelay = DELAY.occursIn(sentence, clause);
  if (!isDelay && !DELIVERY.occursIn(sentence, clause)) return undefined;
  const lead = { from: Math.max(clause.from, at - 4), to: at };
  if (PROMPTLY.occursIn(sentence, lead)) return { value: 1.2, isWait: true };
  if (!isDelay || minutes < LONG_WAIT_MINUTES) return undefined;
  return { value: minutes < VERY_LONG_WAIT_MINUTES ? -1.8 : -2.2, isWait: true };
}

/** "Too" makes a complaint of any word. */
function excessAt(sentence: Token[], at: number, spoken: Range[]): Stance | undefined {
  const next = sentence[at + 1];
  if (sentence[at]?.word !== 'too' || next?.kind !== 'word' || NOT_AN_EXCESS.has(next.word)) return undefined;
  if (spoken.some(({ from, to }) => from <= at + 1 && at + 1 < to)) return undefined;
  const negator = negatorOf(sentence, { from: at, to: at + 1 }, spoken);
  return negator === undefined ? { value: -1.8 } : { value: 1, negator };
}
