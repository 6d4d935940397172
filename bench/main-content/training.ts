// Each stage learns from what the stage before made of sites that it had not seen, as it will in use.
import { ALL_FEATURES, describeContext, Opinion } from '../../src/content/main-content/context.js';
import { BLOCK_FEATURES, describeBlocks } from '../../src/content/main-content/features.js';
import { type Forest, predict, TREES_AT_ONCE } from '../../src/content/main-content/forest.js';
import { isInDoubt, type Model } from '../../src/content/main-content/model.js';
import { applyVocabulary } from '../../src/content/main-content/vocabulary.js';
import { type Boosting, boost, type Row } from './boosting.js';
import { type Example, FOLDS } from './examples.js';
import { learnVocabulary } from './regression.js';

const FIRST: Boosting = {
  trees: 8 * TREES_AT_ONCE,
  rate: 0.28,
  rowShare: 0.6,
  columnShare: 0.4,
  damping: 1,
  leastLeaf: 0.3,
};
const SECOND: Boosting = {
  trees: 14 * TREES_AT_ONCE,
  rate: 0.1,
  rowShare: 0.5,
  columnShare: 0.25,
  damping: 2,
  leastLeaf: 0.5,
};

/** Leaves in each example's `chances` the verdict of a model that never saw its site. */
export function train(examples: Example[]): Model {
  const vocabulary = crossFit(
    examples,
    (some) => learnVocabulary(some.filter(({ variant }) => variant === 'original')),
    ({ survey, table }, learnt) => {
      applyVocabulary(survey, learnt);
      describeBlocks(survey, table);
    },
  );
  const first = crossFit(
    examples,
    (some) =>
      boost(
        rowsOf(some, BLOCK_FEATURES.length, () => true),
        FIRST,
      ),
    ({ survey, table, chances }, forest) => predict(forest, table, survey.blocks, chances),
  );
  for (const { survey, table, chances } of examples) {
    describeContext(new Opinion(survey, chances.slice()), survey.blocks, table);
  }
  const second = crossFit(
    examples,
    (some) => boost(rowsOf(some, ALL_FEATURES.length, wasInDoubt), SECOND),
    reconsider,
  );
  return { vocabulary, first, second };
}

/** Applies to each fold what was learnt from the others, and returns what is learnt from all. */
function crossFit<Learnt>(
  examples: Example[],
  learn: (examples: Example[]) => Learnt,
  apply: (example: Example, learnt: Learnt) => void,
): Learnt {
  for (let fold = 0; fold < FOLDS; fold++) {
    const learnt = learn(examples.filter((example) => example.fold !== fold));
    for (const example of examples) if (example.fold === fold) apply(example, learnt);
  }
  return learn(examples);
}

const FIRST_CHANCE = ALL_FEATURES.indexOf('chance');

function wasInDoubt({ table }: Example, index: number): boolean {
  return isInDoubt(table.values[index * table.width + FIRST_CHANCE]);
}

function reconsider(example: Example, forest: Forest): void {
  const doubtful = example.survey.blocks.filter(({ index }) => wasInDoubt(example, index));
  predict(forest, example.table, doubtful, example.chances);
}

function rowsOf(
  examples: Example[],
  width: number,
  isUsed: (example: Example, index: number) => boolean,
): Row[] {
  return examples.flatMap((example) =>
    example.samples
      .filter(({ index }) => isUsed(example, index))
      .map(({ index, label, weight }) => {
        const start = index * example.table.width;
        return { label, weight, values: example.table.values.subarray(start, start + width) };
      }),
  );
}
