// A longer run: FUZZ_RUNS=20000 FUZZ_SEED=2 npx vitest run test/fuzz
import fc from 'fast-check';
import { test } from 'vitest';
import { attempt, ODD_PIECES } from './target.js';
import { TARGETS } from './targets.js';

const numRuns = Number(process.env.FUZZ_RUNS ?? 100);
const seed = Number(process.env.FUZZ_SEED ?? 1);

function inputsOf({ samples, pieces }) {
  const piece = fc.oneof(fc.constantFrom(...pieces), fc.constantFrom(...ODD_PIECES));
  const joined = (maxLength) => fc.array(piece, { maxLength, size: 'max' }).map((all) => all.join(''));
  const edits = fc.array(fc.tuple(fc.noBias(fc.nat(9999)), fc.nat(8), joined(3)), {
    minLength: 1,
    maxLength: 4,
  });
  const spliced = (text, [place, removed, added]) => {
    const at = place % (text.length + 1);
    return text.slice(0, at) + added + text.slice(at + removed);
  };
  // Edits at random mostly break the syntax. A swapped value keeps it, and so reaches what lies behind.
  const swapped = (text, place, value) => {
    const words = [...text.matchAll(/[\p{L}\p{N}★]+/gu)];
    const { index, 0: word } = words[place % words.length];
    return spliced(text, [index, word.length, value]);
  };
  const sample = fc.constantFrom(...samples);
  return fc.oneof(
    joined(30),
    fc.tuple(sample, edits).map(([text, all]) => all.reduce(spliced, text)),
    fc.tuple(sample, fc.noBias(fc.nat(9999)), piece).map((choices) => swapped(...choices)),
  );
}

for (const target of TARGETS) {
  test(`${target.name}: any input is read or properly refused`, {
    timeout: 60_000 + 100 * numRuns,
  }, async () => {
    await target.run(target.samples[0]);
    for (const sample of target.samples) await attempt(target, sample);
    await fc.assert(
      fc.asyncProperty(inputsOf(target), (text) => attempt(target, text)),
      { numRuns, seed },
    );
  });
}
