// Trains the main-content model on the tune-* pages, writes its weights and reports its cross-validated F1.
// The same data and code always give the same weights.
//   npm run bench -- main-content-train DATA
import { chooseBlocks } from '../src/content/main-content/choice.js';
import { Opinion } from '../src/content/main-content/context.js';
import { type Example, examplesOf } from './main-content/examples.js';
import { meanByType, readPages, scoreWords } from './main-content/pages.js';
import { train } from './main-content/training.js';
import { writeWeights } from './main-content/weights.js';

const data = process.argv[2];
if (!data) {
  console.error('Usage: npm run bench -- main-content-train DATA');
  process.exit(2);
}

const examples = Array.from(readPages(data, 'tune'), examplesOf).flat();
writeWeights(train(examples));

function f1Of({ survey, chances, words, truth }: Example): number {
  const { kept } = chooseBlocks(new Opinion(survey, chances));
  return scoreWords(
    [...kept].flatMap(({ index }) => words[index]),
    truth,
  ).f1;
}

const variants = [...new Set(examples.map(({ variant }) => variant))];
const scoresOf = (name: string) =>
  meanByType(
    examples.filter(({ variant }) => variant === name),
    f1Of,
  );
console.log('F1 of the kept blocks, each page judged by a model that never saw its site:');
console.table(Object.fromEntries(variants.map((name) => [name, scoresOf(name)])));
