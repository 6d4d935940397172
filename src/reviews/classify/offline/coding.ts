import { affinityOf, type Statement } from './opinions.js';
import { FIRM } from './stance.js';

/** A subcode, and the weight of the cues for it. */
export type Candidate = { code: string; score: number };

export const SCORES = { opinion: 2, topic: 1, looseTopic: 0.5, borrowedTopic: 0.35 };
/** "This place" and "the experience" yield to any other subject. */
const GENERAL_SHARE = 0.5;
/** A second cue for a code adds this much of its weight. */
const FURTHER_CUE_SHARE = 0.15;

/** A subject counts for less where nothing is said of it, and for more straight after an opinion. */
const UNJUDGED_SHARE = 0.6;
const ADJACENT_BONUS = 0.1;

/** The contract fixes these, whatever the list. */
const TIMING = 'J1';
const SERVICE_SPEED = 'J1.02';

type AddCue = (code: string, weight: number) => void;

/** The subcodes that some statements may be about, the likeliest first. */
export function candidatesOf(statements: Statement[], generalCode: string): Candidate[] {
  const scores = new Map<string, number>();
  const add: AddCue = (code, weight) => {
    const score = code === generalCode ? weight * GENERAL_SHARE : weight;
    const known = scores.get(code) ?? 0;
    scores.set(code, Math.max(known, score) + Math.min(known, score) * FURTHER_CUE_SHARE);
  };
  for (const statement of statements) {
    addOpinions(statement, add);
    addTopics(statement, add);
  }
  const candidates: Candidate[] = [];
  for (const [code, score] of scores) candidates.push({ code, score });
  return candidates.sort((a, b) => b.score - a.score);
}

function addOpinions({ topics, subjects, opinions }: Statement, add: AddCue): void {
  for (const { code, value } of opinions) {
    if (code) add(code, value === 0 ? SCORES.topic : SCORES.opinion + affinityOf(code, subjects));
  }
  if (topics.length === 0)
    for (const code of new Set(subjects.map((one) => one.code))) add(code, SCORES.borrowedTopic);
}

function addTopics(statement: Statement, add: AddCue): void {
  const { topics, opinions } = statement;
  const share = isOpinionated(statement) ? 1 : UNJUDGED_SHARE;
  const isWait = opinions.some((opinion) => opinion.isWait) && !opinions.some(({ code }) => code);
  if (isWait && !topics.some(isTimed)) add(SERVICE_SPEED, SCORES.opinion);
  for (const { values, from } of topics) {
    const isAdjacent = opinions.some(({ to, value }) => to === from && Math.abs(value) >= FIRM);
    for (const { code, isLoose } of values) {
      const weight = share * (isLoose ? SCORES.looseTopic : SCORES.topic) + (isAdjacent ? ADJACENT_BONUS : 0);
      add(code, isWait && code.startsWith(TIMING) ? weight + SCORES.opinion : weight);
    }
  }
}

/** A step of the journey, or a page that loads, says for itself what took the time. */
function isTimed({ values }: Statement['topics'][number]): boolean {
  return values.some(({ code }) => code.startsWith('J') || code.startsWith('E2'));
}

export function isOpinionated({ opinions }: Pick<Statement, 'opinions'>): boolean {
  return opinions.some(({ value, isIndifferent }) => Math.abs(value) >= FIRM || isIndifferent);
}
