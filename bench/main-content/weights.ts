import { writeFileSync } from 'node:fs';
import { ALL_FEATURES } from '../../src/content/main-content/context.js';
import type { Forest } from '../../src/content/main-content/forest.js';
import type { Model } from '../../src/content/main-content/model.js';
import { spell } from '../../src/content/main-content/words.js';

const FILE = new URL('../../src/content/main-content/weights.json', import.meta.url);

export function writeWeights({ vocabulary, first, second }: Model): void {
  const weights = {
    credit: 'Trained on the Web Content Extraction Benchmark (WCXB) by Murrough Foley, CC BY 4.0.',
    features: ALL_FEATURES.join(' '),
    names: storedStems(vocabulary.names),
    words: storedStems(vocabulary.words),
    first: storedForest(first),
    second: storedForest(second),
  };
  const lines = Object.entries(weights).map(([key, value]) => `"${key}":${JSON.stringify(value)}`);
  writeFileSync(FILE, `{\n${lines.join(',\n')}\n}\n`);
}

function storedStems(weights: ReadonlyMap<number, number>) {
  const sorted = [...weights].sort(([, a], [, b]) => a - b);
  return {
    stems: sorted.map(([stem]) => spell(stem)).join(' '),
    weights: sorted.map(([, weight]) => weight),
  };
}

function storedForest(forest: Forest) {
  return Object.fromEntries(
    Object.entries(forest).map(([name, array]) => [name, Buffer.from(array.buffer).toString('base64')]),
  );
}
