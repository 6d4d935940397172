import type {
  Actionability,
  Comparative,
  Evidence,
  Intensity,
  Specificity,
  Temporal,
} from '../../taxonomy/schema.js';
import type { Dimensions } from '../finding.js';
import { isOpinionated, SCORES } from './coding.js';
import { minutesAt } from './implications.js';
import type { Passage } from './passages.js';
import { Phrases } from './phrases.js';
import { FIRM, MODERATE, STRONG } from './stance.js';
import { COMPARATIVES } from './words/grammar.js';
import { listOf } from './words/list.js';
import { MARKERS, type Marker } from './words/markers.js';

const MAX_VAGUE_TOKENS = 6;

const markerPhrases = new Phrases<Marker>();
for (const [marker, list] of Object.entries(MARKERS)) {
  for (const phrase of listOf(list)) markerPhrases.add(phrase, marker as Marker);
}

/** `isGeneral` is true of a verdict on the whole business, which gives nobody anything to do. */
export function dimensionsOf(passage: Passage, hasReference: boolean, isGeneral: boolean): Dimensions {
  const markers = markerPhrases.valuesIn(passage.sentence, passage);
  const specificity = specificityOf(passage, hasReference);
  return {
    valence: passage.valence,
    intensity: intensityOf(passage),
    specificity,
    actionability: isGeneral ? 'A1' : actionabilityOf(passage, specificity, markers),
    temporal: temporalOf(markers),
    evidence: evidenceOf(passage),
    comparative: comparativeOf(passage, markers),
  };
}

function intensityOf({ opinions, valence, sentence }: Passage): Intensity {
  const own = opinions.filter(({ value }) => (valence === 'V-' ? value < 0 : value > 0));
  const strongest = Math.max(0, ...own.map(({ value }) => Math.abs(value)));
  const isExclaimed = sentence.at(-1)?.word.includes('!!') && strongest >= MODERATE;
  if (valence === 'V0') return 'I1';
  if (strongest >= STRONG || isExclaimed || own.some((opinion) => opinion.isEmphatic)) return 'I3';
  return strongest >= MODERATE ? 'I2' : 'I1';
}

function specificityOf(passage: Passage, hasReference: boolean): Specificity {
  const { sentence, from, to, candidates } = passage;
  const hasFigure = sentence
    .slice(from, to)
    .some(({ kind }, index) => kind === 'number' || minutesAt(sentence, from + index) !== undefined);
  const isPointed = (candidates[0]?.score ?? 0) >= SCORES.topic;
  if (isPointed && (hasFigure || (hasReference && to - from > MAX_VAGUE_TOKENS))) return 'S3';
  return isPointed || hasFigure || hasReference ? 'S2' : 'S1';
}

function actionabilityOf(
  { valence }: Passage,
  specificity: Specificity,
  markers: Set<Marker>,
): Actionability {
  if (valence === 'V+' || valence === 'V0') return specificity === 'S1' ? 'A1' : 'A2';
  return specificity === 'S3' || markers.has('suggestion') ? 'A3' : 'A2';
}

function isOnlyEarlier(markers: Set<Marker>): boolean {
  return markers.has('earlier') && !markers.has('before') && !markers.has('nowadays');
}

function temporalOf(markers: Set<Marker>): Temporal {
  if (markers.has('recent') || isOnlyEarlier(markers)) return 'TR';
  if (markers.has('history')) return 'TH';
  return markers.has('future') ? 'TF' : 'TC';
}

function evidenceOf(passage: Passage): Evidence {
  if (passage.isContextual) return 'EC';
  if (passage.valence === 'V0') return 'ES';
  const isStated = passage.opinions.some(
    ({ value, isImplied, isTurned }) => Math.abs(value) >= FIRM && !isImplied && !isTurned,
  );
  return isStated ? 'ES' : 'EI';
}

/** Against the same business at an earlier time. "Better than the place next door" is no such thing. */
function comparativeOf(passage: Passage, markers: Set<Marker>): Comparative {
  const { valence, opinions } = passage;
  if (markers.has('unchanged')) return 'CR-S';
  if (!isOpinionated(passage) || (valence !== 'V+' && valence !== 'V-')) return 'CR-N';
  const isChange = markers.has('before') || markers.has(valence === 'V+' ? 'improved' : 'worsened');
  if (isChange || looksBack(passage, markers)) return valence === 'V+' ? 'CR-B' : 'CR-W';
  // "Still slow" and "cold again", but not "never again".
  const persists = markers.has('persisting') && !markers.has('future') && opinions.some(({ code }) => code);
  return valence === 'V-' && persists ? 'CR-S' : 'CR-N';
}

/** "Now" with a comparative or after "last time", or more praise after "better than before". */
function looksBack({ sentence, from, to, valence, statements }: Passage, markers: Set<Marker>): boolean {
  const isNow = markers.has('nowadays');
  if (!isNow && (valence !== 'V+' || statements[0]?.isContrast)) return false;
  const earlier = markerPhrases.valuesIn(sentence, { from: 0, to: from });
  if (earlier.has('before') || !isNow) return earlier.has('before');
  const words = sentence.slice(from, to).map(({ word }) => word);
  const compares = words.some((word) => COMPARATIVES.has(word)) && !words.includes('than');
  return compares || earlier.has('earlier') || markers.has('earlier');
}
