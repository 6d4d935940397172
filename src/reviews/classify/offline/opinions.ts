import { type Clause, clausesOf } from './clauses.js';
import { hasBareNegative, type Implication, implicationsOf } from './implications.js';
import type { Match, Range } from './phrases.js';
import { FIRM, stanceOf } from './stance.js';
import type { Token } from './tokens.js';
import type { Sense, Topic, Vocabulary } from './vocabulary.js';
import { INTENSIFIERS } from './words/grammar.js';

/** Something that is said, after all that bears on it. `isImplied` is false where a word says it. */
export type Opinion = Implication & { code?: string; isIndifferent?: boolean; isImplied?: boolean };

/** A clause, with what it is about. `subjects` are its topics or, where it has none, its neighbour's. */
export type Statement = Clause & { topics: Match<Topic>[]; subjects: Topic[]; opinions: Opinion[] };

const BARE_NEGATIVE_VALUE = -0.9;

export function statementsOf(sentence: Token[], vocabulary: Vocabulary): Statement[] {
  const phrases = vocabulary.opinions.find(sentence);
  const topics = vocabulary.topics.find(sentence);
  const clauses = clausesOf(sentence, [...phrases, ...topics]);
  let subjects = topics[0]?.values ?? [];
  return clauses.map((clause) => {
    const isInside = ({ from }: Range): boolean => from >= clause.from && from < clause.to;
    const own = topics.filter(isInside);
    if (own.length > 0) subjects = own.flatMap(({ values }) => values);
    const stated = phrases.filter(isInside).flatMap((phrase) => {
      const sense = senseOf(phrase, subjects);
      if (!sense || isMereDegree(sentence, phrase, phrases)) return [];
      const { code, isIndifferent } = sense;
      return {
        ...stanceOf(sentence, phrase, sense.value, phrases),
        from: phrase.from,
        to: phrase.to,
        code,
        isIndifferent,
      };
    });
    return {
      ...clause,
      topics: own,
      subjects,
      opinions: [...stated, ...impliedBy(sentence, clause, stated)],
    };
  });
}

/** How much the subjects speak for a code: most if they are of its category, a little if of its domain. */
export function affinityOf(code: string, subjects: Topic[]): number {
  if (subjects.some((subject) => subject.code.startsWith(code.slice(0, 2)))) return 0.8;
  return subjects.some((subject) => subject.code[0] === code[0]) ? 0.3 : 0;
}

/** "Cheap" is praise of a price, "cold" a fault of a meal or a room or a manner: the subject decides. */
function senseOf({ values }: Match<Sense>, subjects: Topic[]): Sense | undefined {
  const plain = values.find(({ code }) => !code);
  let [best, bestFit]: [Sense | undefined, number] = [undefined, 0];
  for (const sense of values) {
    if (!sense.code) continue;
    const affinity = affinityOf(sense.code, subjects);
    const fit = sense.isLoose ? affinity : affinity + 0.4;
    if (fit > bestFit) [best, bestFit] = [sense, fit];
  }
  if (!best || !plain) return best ?? plain;
  return plain.value / best.value > 1 ? { ...best, value: plain.value } : best;
}

/** In "amazingly bad", the first word only strengthens the second. */
function isMereDegree(sentence: Token[], phrase: Range, phrases: Range[]): boolean {
  return (
    INTENSIFIERS.has(sentence[phrase.to - 1]?.word ?? '') &&
    phrase.to - phrase.from === 1 &&
    phrases.some(({ from }) => from === phrase.to)
  );
}

function impliedBy(sentence: Token[], clause: Range, stated: Opinion[]): Opinion[] {
  const firm = stated.filter(({ value, from, to }) => Math.abs(value) >= FIRM || to - from > 1);
  const implied: Opinion[] = implicationsOf(sentence, clause, firm);
  const accounted = [...firm, ...implied].map(({ from, to, negator }) => ({ from: negator ?? from, to }));
  if (hasBareNegative(sentence, clause, accounted)) implied.push({ ...clause, value: BARE_NEGATIVE_VALUE });
  return implied.map((opinion) => ({ ...opinion, isImplied: true }));
}
