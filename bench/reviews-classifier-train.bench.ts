// npm run bench -- reviews-classifier-train DATA_FOLDER
// Fits the weights that turn a passage's signals into its confidence, on MAMS and our own tuning sentences.
import { writeFileSync } from 'node:fs';
import { sentencesOf } from '../src/reviews/classify/offline/clauses.js';
import { signalsOf } from '../src/reviews/classify/offline/confidence.js';
import { OfflineReader } from '../src/reviews/classify/offline/reader.js';
import { tokensOf } from '../src/reviews/classify/offline/tokens.js';
import { loadTaxonomy } from '../src/reviews/taxonomy/index.js';
import { type DataSet, isRight, ownSet, publicSet } from './reviews-classifier/data.js';

const WEIGHTS = new URL('../src/reviews/classify/offline/weights.json', import.meta.url);
const STEPS = 3000;
const RATE = 0.5;
const DECAY = 0.002;

const [folder] = process.argv.slice(2);
if (!folder) {
  console.error('Usage: npm run bench -- reviews-classifier-train DATA_FOLDER');
  process.exit(2);
}

const taxonomy = await loadTaxonomy();
const reader = new OfflineReader(taxonomy);

/** Each set weighs the same in all. Without `isMams`, a sentence's length would come to stand for its set. */
function examplesOf(set: DataSet) {
  const examples = set.sentences.flatMap((sentence) =>
    reader.passagesIn(sentencesOf(tokensOf(sentence.text))).map((passage) => ({
      signals: { ...signalsOf(passage), isMams: Number(set.name === 'mams-train') },
      isRight: isRight(set, sentence, passage.candidates[0]?.code ?? taxonomy.generalCode, passage.valence),
    })),
  );
  return examples.map((example) => ({
    ...example,
    values: Object.values(example.signals),
    share: 0.5 / examples.length,
  }));
}

const examples = [publicSet(folder, 'mams-train'), ownSet('tune')].flatMap(examplesOf);
const names = Object.keys(examples[0].signals);
let weights = names.map(() => 0);
for (let step = 0; step < STEPS; step++) {
  const slopes = weights.map((weight, index) => (names[index] === 'base' ? 0 : DECAY * weight));
  for (const { values, isRight, share } of examples) {
    const odds = values.reduce((sum, value, index) => sum + value * weights[index], 0);
    const error = share * (1 / (1 + Math.exp(-odds)) - Number(isRight));
    for (let index = 0; index < values.length; index++) slopes[index] += error * values[index];
  }
  weights = weights.map((weight, index) => weight - RATE * slopes[index]);
}

// MAMS was chosen to be hard, and the rules were made to fit our own sentences. Real reviews lie between.
weights[names.indexOf('base')] += weights[names.length - 1] / 2;
const fitted = Object.fromEntries(
  names.slice(0, -1).map((name, index) => [name, Number(weights[index].toFixed(2))]),
);
writeFileSync(WEIGHTS, `${JSON.stringify(fitted, null, 2)}\n`);
console.log(`Fitted to ${examples.length} spans:`, fitted);
