import { lazy } from '../../core/index.js';
import { describeContext, emptyTable, Opinion } from './context.js';
import { describeBlocks } from './features.js';
import { type Forest, predict } from './forest.js';
import type { Survey } from './survey.js';
import { applyVocabulary, type Vocabulary } from './vocabulary.js';
import weights from './weights.json' with { type: 'json' };
import { stemsOf } from './words.js';

/** A block whose first chance is this close to 0 or 1 is not looked at again. */
const SETTLED = 0.02;

/** The first forest judges each block alone; the second also sees what the first made of the others. */
export type Model = { vocabulary: Vocabulary; first: Forest; second: Forest };

/** Written by `npm run bench -- main-content-train`. */
export const trainedModel = lazy<Model>(() => ({
  vocabulary: { names: readStems(weights.names), words: readStems(weights.words) },
  first: readForest(weights.first),
  second: readForest(weights.second),
}));

/** Each block's chance of being main content. */
export function judge(survey: Survey, { vocabulary, first, second }: Model): Opinion {
  const table = emptyTable(survey);
  const chances = new Float32Array(survey.blocks.length);
  applyVocabulary(survey, vocabulary);
  describeBlocks(survey, table);
  predict(first, table, survey.blocks, chances);

  const opinion = new Opinion(survey, chances.slice());
  const doubtful = survey.blocks.filter(({ index }) => isInDoubt(opinion.at(index)));
  describeContext(opinion, doubtful, table);
  predict(second, table, doubtful, chances);
  return new Opinion(survey, chances);
}

export function isInDoubt(chance: number): boolean {
  return chance > SETTLED && chance < 1 - SETTLED;
}

function readStems(stored: { stems: string; weights: number[] }): Map<number, number> {
  return new Map(stemsOf(stored.stems).map((stem, at) => [stem, stored.weights[at] ?? 0]));
}

function readForest(stored: Record<keyof Forest, string>): Forest {
  const bytesOf = (base64: string): Uint8Array => new Uint8Array(Buffer.from(base64, 'base64'));
  return {
    columns: bytesOf(stored.columns),
    thresholds: new Float32Array(bytesOf(stored.thresholds).buffer),
    leaves: new Float32Array(bytesOf(stored.leaves).buffer),
  };
}
