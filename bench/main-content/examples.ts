// Turns labelled pages into what training reads.
import { getDomain } from 'tldts';
import { HtmlDocument } from '../../src/content/index.js';
import { emptyTable } from '../../src/content/main-content/context.js';
import type { Table } from '../../src/content/main-content/features.js';
import { type Survey, surveyPage } from '../../src/content/main-content/survey.js';
import { mix } from '../../src/content/main-content/words.js';
import { labelBlocks } from './labels.js';
import { type LabelledPage, wordsOf } from './pages.js';
import { seededRandom } from './random.js';

export const FOLDS = 4;

/** A block counts for this many words more than it has, so that headings and labels are learnt too. */
const BLOCK_WORDS = 2;
/** Blocks that weigh less than this are sampled, and those drawn stand in for the others. */
const SAMPLED_WEIGHT = 1 / 150;
/** The most that one page weighs. The words of its truth weigh about 1. */
const MAX_PAGE_WEIGHT = 4;
/** A page whose blocks cannot reach this F1 has its content elsewhere, such as in a script. */
const LEAST_REACHABLE = 0.6;

/** What a copy of a page is made without, so that the model copes with hashed names and other languages. */
export type Blind = { names: boolean; words: boolean };

export type Example = {
  id: string;
  type: string;
  site: string;
  fold: number;
  isBlind: boolean;
  survey: Survey;
  table: Table;
  chances: Float32Array;
  truth: string[];
  /** By block. */
  words: string[][];
  labels: number[];
  /** The blocks to train on. */
  samples: { index: number; label: number; weight: number }[];
};

export function examplesOf(page: LabelledPage, blinds: Blind[]): Example[] {
  const document = new HtmlDocument(page.html, page.url);
  const survey = surveyPage(document.root, document);
  const site = getDomain(page.url) ?? page.id;
  const siteHash = [...site].reduce((hash, letter) => mix(hash, letter.charCodeAt(0)), 0) >>> 3;
  const truth = wordsOf(page.truth);
  const words = survey.blocks.map(({ leaves }) => wordsOf(leaves.map(({ node }) => node.data).join(' ')));
  const labels = labelBlocks(words, truth);
  const shared = { id: page.id, type: page.type, site, fold: siteHash % FOLDS, truth, words, labels };
  const exampleOf = (seen: Survey, seed: number): Example => ({
    ...shared,
    isBlind: seen !== survey,
    survey: seen,
    table: emptyTable(seen),
    chances: new Float32Array(words.length),
    samples: samplesOf(words, labels, truth.length, seededRandom((siteHash % 10_000) + seed)),
  });
  return [survey, ...blinds.map((blind) => blinded(surveyPage(document.root, document), blind))].map(
    exampleOf,
  );
}

function blinded(survey: Survey, blind: Blind): Survey {
  for (const box of blind.names ? survey.boxes : []) Object.assign(box, { names: [], ownHints: 0, hints: 0 });
  for (const block of blind.words ? survey.blocks : []) block.words = [];
  return survey;
}

/** Weighs each block by what it does to its page's F1. */
function samplesOf(words: string[][], labels: number[], truthLength: number, random: () => number) {
  const reached = labels.reduce((sum, label, index) => sum + label * words[index].length, 0);
  if (reached < LEAST_REACHABLE * truthLength || reached === 0) return [];
  const sizes = words.map(({ length }) => Math.min(length + BLOCK_WORDS, truthLength / 4));
  const total = sizes.reduce((sum, size) => sum + size, 0);
  const unit = Math.max(truthLength, total / MAX_PAGE_WEIGHT);
  return sizes
    .map((size, index) => ({ index, label: labels[index], weight: size / unit }))
    .filter(({ index, weight }) => words[index].length > 0 && random() < weight / SAMPLED_WEIGHT)
    .map((sample) => ({ ...sample, weight: Math.max(sample.weight, SAMPLED_WEIGHT) }));
}
