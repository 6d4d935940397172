import { type Clause, clausesOf } from './clauses.js';
import { hasBareNegative, type Implication, implicationsOf, isWish } from './implications.js';
import type { Match, Range } from './phrases.js';
import { FIRM, type Stance, stanceOf } from './stance.js';
import type { Token } from './tokens.js';
import type { Sense, Topic, Vocabulary } from './vocabulary.js';
import { INTENSIFIERS } from './words/grammar.js';

/** Something that is said, after all that bears on it. `isImplied` is false where a word says it. */
export type Opinion = Implication & { code?: string; isIndifferent?: boolean; isImplied?: boolean };

/** A clause, with what it is about. `subjects` are its topics or, where it has none, its neighbour's. */
export type Statement = Clause & { topics: Match<Topic>[]; subjects: Topic[]; opinions: Opinion[] };

const BARE_NEGATIVE_VALUE = -0.9;
const WISH_VALUE = -1.4;

export function statementsOf(sentence: Token[], vocabulary: Vocabulary): Statement[] {
  const phrases = vocabulary.opinions.find(sentence);
  const topics = vocabulary.topics.find(sentence).filter((topic) => !isIdiomatic(topic, phrases));
  let subjects = topics[0]?.values ?? [];
  return clausesOf(sentence, phrases, topics).map((clause) => {
    const { from, to, isContrast } = clause;
    const own = startingIn(clause, topics);
    if (own.length > 0) subjects = [];
    for (const { values } of own) subjects.push(...values);
    const stated: Opinion[] = [];
    for (const phrase of startingIn(clause, phrases)) {
      const sense = senseOf(phrase, subjects);
      if (sense && !isMereDegree(sentence, phrase, phrases))
        stated.push(opinionOf(phrase, stanceOf(sentence, phrase, sense.value, phrases), sense));
    }
    return {
      from,
      to,
      isContrast,
      topics: own,
      subjects,
      opinions: [...stated, ...impliedBy(sentence, clause, stated)],
    };
  });
}

function startingIn<Part extends Range>({ from, to }: Range, parts: Part[]): Part[] {
  return parts.filter((part) => part.from >= from && part.from < to);
}

/** Every opinion has every field, as objects of one shape are read several times faster. */
function opinionOf({ from, to }: Range, stance: Stance & { isWait?: boolean }, sense?: Sense): Opinion {
  const { value, negator, isTurned, isEmphatic, isWait } = stance;
  const [code, isIndifferent] = [sense?.code, sense?.isIndifferent];
  return { from, to, value, negator, isTurned, isEmphatic, isWait, code, isIndifferent, isImplied: !sense };
}

/** "Cannot wait" is not about waiting, nor "eat elsewhere" about food. */
function isIdiomatic(topic: Match<Topic>, phrases: Match<Sense>[]): boolean {
  return (
    topic.to - topic.from === 1 &&
    !topic.values[0]?.code.startsWith('R') &&
    phrases.some(
      ({ from, to, values }) =>
        to - from > 1 && (from === topic.from || to === topic.to) && !values.some(({ code }) => code),
    )
  );
}

/** How much the subjects speak for a code: most if they are its own or its category's, a little if its domain's. */
export function affinityOf(code: string, subjects: Topic[]): number {
  if (subjects.some((subject) => subject.code === code)) return 0.9;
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
  const implied = implicationsOf(sentence, clause, firm).map((one) => opinionOf(one, one));
  const accounted = [...firm, ...implied].map(({ from, to, negator }) => ({ from: negator ?? from, to }));
  if (accounted.length === 0 && isWish(sentence, clause)) return [opinionOf(clause, { value: WISH_VALUE })];
  if (hasBareNegative(sentence, clause, accounted))
    implied.push(opinionOf(clause, { value: BARE_NEGATIVE_VALUE }));
  return implied;
}
