import type { Valence } from '../../taxonomy/schema.js';
import { type Candidate, candidatesOf, isOpinionated, SCORES } from './coding.js';
import { type Opinion, type Statement, statementsOf } from './opinions.js';
import type { Range } from './phrases.js';
import { FIRM } from './stance.js';
import type { Token } from './tokens.js';
import type { Vocabulary } from './vocabulary.js';

/** The part of a sentence that makes one point. */
export type Passage = Range & {
  sentence: Token[];
  statements: Statement[];
  opinions: Opinion[];
  candidates: Candidate[];
  valence: Valence;
  /** Its valence was taken from the clause that it contrasts with. */
  isContextual?: boolean;
};

/** People soften complaints and pad them with courtesies, so a complaint outweighs praise as strong. */
const COMPLAINT_WEIGHT = 1.25;
/** Words that only lean count for little beside one that states an opinion. */
const LEANING_WEIGHT = 0.3;
const MIN_BALANCE = 0.5;
const MIN_CONTRAST_TOKENS = 3;

export function passagesOf(sentence: Token[], vocabulary: Vocabulary): Passage[] {
  const { generalCode } = vocabulary;
  const groups: Statement[][] = [];
  for (const statement of statementsOf(sentence, vocabulary)) {
    const group = groups.at(-1);
    if (!group || (statement.isContrast && group.some(isOpinionated))) groups.push([statement]);
    else if (!startsNewPoint(group, statement, generalCode)) group.push(statement);
    else groups.push([...takeSubjectsOf(statement, group), statement]);
  }
  const passages = groups.map((statements): Passage => {
    const opinions = opinionsOf(statements);
    const [from, to] = [statements[0]?.from ?? 0, statements.at(-1)?.to ?? 0];
    const candidates = candidatesOf(statements, generalCode);
    return { from, to, sentence, statements, opinions, candidates, valence: valenceOf(opinions) };
  });
  return passages.map((passage, index) => inContrast(passage, passages[index - 1]));
}

/** How far praise outweighs complaint. */
export function balanceOf(opinions: Opinion[]): number {
  const leaning = isOpinionated({ opinions }) ? LEANING_WEIGHT : 1;
  return opinions.reduce(
    (sum, { value }) =>
      sum + value * (value < 0 ? COMPLAINT_WEIGHT : 1) * (Math.abs(value) < FIRM ? leaning : 1),
    0,
  );
}

function opinionsOf(statements: Statement[]): Opinion[] {
  const opinions: Opinion[] = [];
  for (const statement of statements) opinions.push(...statement.opinions);
  return opinions;
}

function valenceOf(opinions: Opinion[]): Valence {
  const balance = balanceOf(opinions);
  const hasSide = (sign: number): boolean => opinions.some(({ value }) => value * sign >= FIRM);
  if (!hasSide(1) && !hasSide(-1) && opinions.some(({ isIndifferent }) => isIndifferent)) return 'V0';
  if (Math.abs(balance) >= MIN_BALANCE / 2) return balance > 0 ? 'V+' : 'V-';
  return hasSide(1) && hasSide(-1) ? 'V+-' : 'V0';
}

function startsNewPoint(group: Statement[], statement: Statement, generalCode: string): boolean {
  if (!isOpinionated(statement) || !group.some(isOpinionated)) return false;
  if (valenceOf(opinionsOf(group)) !== valenceOf(statement.opinions)) return true;
  const [before] = candidatesOf(group, generalCode);
  const [now] = candidatesOf([statement], generalCode);
  if (!before || !now || now.score <= SCORES.borrowedTopic) return false;
  if (statement.topics.length === 0) return before.code[0] !== now.code[0];
  return before.code !== now.code || statement.topics.some(({ values }) => values[0]?.product);
}

/** In "great food, the decor and the music were dull", the decor belongs with what follows it. */
function takeSubjectsOf(statement: Statement, group: Statement[]): Statement[] {
  const last = group.at(-1);
  if (!last || isOpinionated(last)) return [];
  const startsWithSubject = (statement.topics[0]?.from ?? Infinity) < (statement.opinions[0]?.from ?? 0);
  const isLeadIn = statement.topics.length === 0 && last.topics.length > 0;
  return isLeadIn ||
    (startsWithSubject && last.to - last.from <= 2 && last.from - (group.at(-2)?.to ?? 0) <= 1)
    ? group.splice(-1)
    : [];
}

/** What follows "but" takes the other side, even in words that we do not know. */
function inContrast(passage: Passage, previous: Passage | undefined): Passage {
  if (!previous || isOpinionated(passage) || !passage.statements[0]?.isContrast) return passage;
  if (passage.to - passage.from < MIN_CONTRAST_TOKENS) return passage;
  if (previous.valence !== 'V+' && previous.valence !== 'V-') return passage;
  const valence = previous.valence === 'V+' ? 'V-' : 'V+';
  return passage.valence === previous.valence
    ? { ...passage, valence: 'V0' }
    : { ...passage, valence, isContextual: true };
}
