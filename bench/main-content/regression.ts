// Learns the vocabulary by logistic regression, once on element names and once on the words of the text.
import type { Block, Box } from '../../src/content/main-content/box.js';
import { shareOf, type Vocabulary } from '../../src/content/main-content/vocabulary.js';
import type { Example } from './examples.js';

/** A stem must be in use on this many sites, so that nothing is learnt about any one of them. */
const LEAST_SITES = { names: 10, words: 25 };
const ROUNDS = 30;
const RATE = 0.4;
const DECAY = 0.6;
/** In hundredths. */
const LEAST_WEIGHT = 5;

/** The lists of stems that bear on a block. */
type StemsOf = (block: Block) => number[][];

export function learnVocabulary(examples: Example[]): Vocabulary {
  const namesOf = (box: Box | undefined): number[][] =>
    box && box.tag !== 'body' ? [box.naming.stems, ...namesOf(box.parent)] : [];
  return {
    names: regress(examples, ({ box }) => namesOf(box), LEAST_SITES.names),
    words: regress(examples, ({ words }) => [words], LEAST_SITES.words),
  };
}

function regress(examples: Example[], stemsOf: StemsOf, leastSites: number): Map<number, number> {
  const samples = examples.flatMap(({ samples, survey, site }) =>
    samples.map(({ index, label, weight }) => ({
      label,
      weight,
      site,
      lists: stemsOf(survey.blocks[index]),
    })),
  );
  const stems = commonStems(samples, leastSites);
  const slots = new Map(stems.map((stem, slot) => [stem, slot]));
  const bias = stems.length;
  const rows = samples.map(({ label, weight, lists }) => {
    const row = { label, weight, slots: [bias], shares: [1] };
    for (const list of lists) {
      for (const stem of list) {
        const slot = slots.get(stem);
        if (slot === undefined) continue;
        row.slots.push(slot);
        row.shares.push(shareOf(list));
      }
    }
    return row;
  });
  const weights = descend(rows, bias + 1);
  const learnt = stems.map((stem, slot) => [stem, Math.round(100 * weights[slot])] as const);
  return new Map(learnt.filter(([, weight]) => Math.abs(weight) >= LEAST_WEIGHT));
}

function commonStems(samples: { site: string; lists: number[][] }[], leastSites: number): number[] {
  const sites = new Map<number, Set<string>>();
  const seen = new Set<number[]>();
  for (const { site, lists } of samples) {
    for (const list of lists.filter((list) => !seen.has(list))) {
      seen.add(list);
      for (const stem of list) sites.set(stem, (sites.get(stem) ?? new Set<string>()).add(site));
    }
  }
  return [...sites].filter(([, on]) => on.size >= leastSites).map(([stem]) => stem);
}

/** AdaGrad over all the rows at once. */
function descend(rows: { label: number; weight: number; slots: number[]; shares: number[] }[], size: number) {
  const weights = new Float64Array(size);
  const travelled = new Float64Array(size).fill(0.1);
  for (let round = 0; round < ROUNDS; round++) {
    const slopes = weights.map((weight) => -DECAY * weight);
    for (const { label, weight, slots, shares } of rows) {
      let logOdds = 0;
      for (let at = 0; at < slots.length; at++) logOdds += weights[slots[at]] * shares[at];
      const error = (label - 1 / (1 + Math.exp(-logOdds))) * weight;
      for (let at = 0; at < slots.length; at++) slopes[slots[at]] += error * shares[at];
    }
    slopes.forEach((slope, slot) => {
      travelled[slot] += slope ** 2;
      weights[slot] += (RATE * slope) / Math.sqrt(travelled[slot]);
    });
  }
  return weights;
}
