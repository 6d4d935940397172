import type {
  Actionability,
  Comparative,
  Evidence,
  Intensity,
  Specificity,
  Temporal,
} from '../../taxonomy/schema.js';
import { isOpinionated, SCORES } from './coding.js';
import { minutesAt } from './implications.js';
import type { Passage } from './passages.js';
import { Phrases } from './phrases.js';
import { FIRM } from './stance.js';
import { COMPARATIVES } from './words/grammar.js';

const STRONG = 3;
const MODERATE = 1.5;
const MAX_VAGUE_TOKENS = 6;

const SUGGESTION = Phrases.of(
  'should, need, please, ought to, could use, could do with, would help, wish, must fix',
);
const FUTURE = Phrases.of(
  'will, next time, going to, never again, hope, look forward, can not wait, in future, be back',
);
const HISTORY =
  Phrases.of(`for years, for # years, over years, for decades, always, used to, every time, every visit,
  years ago, for months, since day one`);
const RECENT =
  Phrases.of(`lately, recently, these days, last few, past few, last couple, past couple, last # times,
  last # visits, second time, third time, twice now, anymore, any more, keeps, since * update`);

const BEFORE =
  Phrases.of(`than before, than last, than * last time, than * last visit, than * used to, than previous,
  than it was, than ever, used to, no longer, anymore, any more, this time, compared to last, compared to before,
  since * last visit, since * update, since * renovation, since * refurbishment, since * changed, since new,
  not what it was`);
const NOWADAYS = Phrases.of(
  'now, these days, lately, recently, getting, got, gotten, become, became, since, today',
);
const IMPROVED =
  Phrases.of(`improved, improving, big improvement, huge improvement, real improvement, vast improvement,
  great improvement, what improvement, stepped up, turned * around, finally fixed, have fixed, has been fixed,
  is fixed, now fixed, back on form, back on track, back to normal, come long way`);
const WORSENED =
  Phrases.of(`downhill, declined, decline, deteriorated, worsened, slipping, has slipped, have slipped,
  gone down, going down, gone up, went up, has dropped, have dropped, shrunk, lost * touch`);
const UNCHANGED =
  Phrases.of(`as always, as usual, as ever, same as, just as * as last, just as * as before, yet again,
  once again, nothing has changed, nothing changed, no improvement, not improved, no better, not changed,
  same problem, same issue, same old`);
const PERSISTING = Phrases.of('still, again');

export function intensityOf({ opinions, valence, sentence }: Passage): Intensity {
  const own = opinions.filter(({ value }) => (valence === 'V-' ? value < 0 : value > 0));
  const strongest = Math.max(0, ...own.map(({ value }) => Math.abs(value)));
  const isExclaimed = sentence.at(-1)?.word.includes('!!') && strongest >= MODERATE;
  if (valence === 'V0') return 'I1';
  if (strongest >= STRONG || isExclaimed || own.some((opinion) => opinion.isEmphatic)) return 'I3';
  return strongest >= MODERATE ? 'I2' : 'I1';
}

export function specificityOf(passage: Passage, hasReference: boolean): Specificity {
  const { sentence, from, to, candidates } = passage;
  const hasFigure = sentence
    .slice(from, to)
    .some(({ kind }, index) => kind === 'number' || minutesAt(sentence, from + index) !== undefined);
  const isPointed = (candidates[0]?.score ?? 0) >= SCORES.topic;
  if (isPointed && (hasFigure || (hasReference && to - from > MAX_VAGUE_TOKENS))) return 'S3';
  return isPointed || hasFigure || hasReference ? 'S2' : 'S1';
}

export function actionabilityOf(
  passage: Passage,
  specificity: Specificity,
  isGeneral: boolean,
): Actionability {
  if (isGeneral) return 'A1';
  if (passage.valence === 'V+' || passage.valence === 'V0') return specificity === 'S1' ? 'A1' : 'A2';
  return specificity === 'S3' || mentions(passage, SUGGESTION) ? 'A3' : 'A2';
}

export function temporalOf(passage: Passage): Temporal {
  if (mentions(passage, RECENT)) return 'TR';
  if (mentions(passage, HISTORY)) return 'TH';
  return mentions(passage, FUTURE) ? 'TF' : 'TC';
}

export function evidenceOf(passage: Passage): Evidence {
  if (passage.isContextual) return 'EC';
  if (passage.valence === 'V0') return 'ES';
  const isStated = passage.opinions.some(
    ({ value, isImplied, isTurned }) => Math.abs(value) >= FIRM && !isImplied && !isTurned,
  );
  return isStated ? 'ES' : 'EI';
}

/** Against the same business at an earlier time. "Better than the place next door" is no such thing. */
export function comparativeOf(passage: Passage): Comparative {
  const { sentence, from, to, valence } = passage;
  if (mentions(passage, UNCHANGED)) return 'CR-S';
  if (!isOpinionated(passage) || (valence !== 'V+' && valence !== 'V-')) return 'CR-N';
  const compares = sentence.slice(from, to).some(({ word }) => COMPARATIVES.has(word));
  const hasChanged =
    mentions(passage, BEFORE) ||
    mentions(passage, valence === 'V+' ? IMPROVED : WORSENED) ||
    (mentions(passage, NOWADAYS) && (compares || BEFORE.occursIn(sentence)));
  if (hasChanged) return valence === 'V+' ? 'CR-B' : 'CR-W';
  return valence === 'V-' && isPersisting(passage) ? 'CR-S' : 'CR-N';
}

/** "Still slow" and "cold again", but not "never again". */
function isPersisting(passage: Passage): boolean {
  return (
    mentions(passage, PERSISTING) && temporalOf(passage) !== 'TF' && passage.opinions.some(({ code }) => code)
  );
}

function mentions(passage: Passage, phrases: Phrases<string>): boolean {
  return phrases.occursIn(passage.sentence, passage);
}
