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

/** The subcodes that some statements may be about, the likeliest first. */
export function candidatesOf(statements: Statement[], generalCode: string): Candidate[] {
  const scores = new Map<string, number>();
  for (const { code, score: weight } of statements.flatMap(cuesOf)) {
    const score = code === generalCode ? weight * GENERAL_SHARE : weight;
    const known = scores.get(code) ?? 0;
    scores.set(code, Math.max(known, score) + Math.min(known, score) * FURTHER_CUE_SHARE);
  }
  return [...scores].map(([code, score]) => ({ code, score })).sort((a, b) => b.score - a.score);
}

function cuesOf(statement: Statement): Candidate[] {
  const { topics, subjects, opinions } = statement;
  const pointed = opinions.flatMap(({ code, value }) =>
    code ? { code, score: value === 0 ? SCORES.topic : SCORES.opinion + affinityOf(code, subjects) } : [],
  );
  if (topics.length === 0) return [...pointed, ...borrowedBy(statement)];
  const share = isOpinionated(statement) ? 1 : UNJUDGED_SHARE;
  const isWait = pointed.length === 0 && opinions.some((opinion) => opinion.isWait);
  const named = topics.flatMap(({ values, from }) => {
    const isAdjacent = opinions.some(({ to, value }) => to === from && Math.abs(value) >= FIRM);
    const bonus = (isWait && isAboutTime(values) ? SCORES.opinion : 0) + (isAdjacent ? ADJACENT_BONUS : 0);
    return values.map(({ code, isLoose }) => ({
      code,
      score: share * (isLoose ? SCORES.looseTopic : SCORES.topic) + bonus,
    }));
  });
  return [...pointed, ...named];
}

function borrowedBy({ subjects }: Statement): Candidate[] {
  return [...new Set(subjects.map(({ code }) => code))].map((code) => ({
    code,
    score: SCORES.borrowedTopic,
  }));
}

export function isOpinionated({ opinions }: Pick<Statement, 'opinions'>): boolean {
  return opinions.some(({ value, isIndifferent }) => Math.abs(value) >= FIRM || isIndifferent);
}

/** The contract fixes J1 as Timing, whatever the list. */
function isAboutTime(topics: { code: string }[]): boolean {
  return topics.some(({ code }) => code.startsWith('J1'));
}
