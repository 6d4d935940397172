import { sum } from '../../../core/index.js';
import { isOpinionated, SCORES } from './coding.js';
import { balanceOf, type Passage } from './passages.js';
import { FIRM } from './stance.js';
import weights from './weights.json' with { type: 'json' };

/** No rule is ever sure. */
const MAX_CONFIDENCE = 0.95;
/** With no opinion that we know, a short sentence is no safer than a long one. */
const MAX_UNSTATED_CONFIDENCE = 0.45;

export type Signals = Record<keyof typeof weights, number>;

const SIGNAL_NAMES = Object.keys(weights) as (keyof Signals)[];

/** The chance that a passage's valence and subject are both right, by a logistic model of its signals. */
export function confidenceOf(passage: Passage): number {
  const signals = signalsOf(passage);
  const odds = sum(SIGNAL_NAMES, (name) => weights[name] * signals[name]);
  return Math.min(signals.stated ? MAX_CONFIDENCE : MAX_UNSTATED_CONFIDENCE, 1 / (1 + Math.exp(-odds)));
}

export function signalsOf(passage: Passage): Signals {
  const { opinions, candidates, sentence, statements, valence, from, to } = passage;
  const firm = opinions.filter(({ value }) => Math.abs(value) >= FIRM);
  const [first] = candidates;
  const rival = candidates.find(({ code }) => code[0] !== first?.code[0]);
  const isPlain = firm.some(({ value, isTurned }) => Math.abs(value) >= 1.4 && !isTurned);
  return {
    base: 1,
    stated: Number(isOpinionated(passage)),
    neutral: Number(valence === 'V0'),
    plain: Number(isPlain),
    balance: Math.min(4, Math.abs(balanceOf(opinions))) / 4,
    conflict: Number(firm.some(({ value }) => value > 0) && firm.some(({ value }) => value < 0)),
    negated: Number(firm.some(({ negator }) => negator !== undefined)),
    complaint: Number(valence === 'V-'),
    question: Number(sentence.at(-1)?.word.includes('?') ?? false),
    noSubject: Number(!statements.some(({ topics }) => topics.length > 0)),
    unplaced: first ? 0 : Math.log(to - from) / 2,
    pointed: Number((first?.score ?? 0) >= SCORES.opinion),
    rivalry: first && rival ? rival.score / first.score : 0,
    passageLength: Math.log(1 + to - from) / 3,
    sentenceLength: Math.log(1 + sentence.length) / 3,
  };
}
