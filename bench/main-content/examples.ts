// Turns labelled pages into what training reads.

import { getDomain } from 'tldts';
import { HtmlDocument } from '../../src/content/index.js';
import { emptyTable } from '../../src/content/main-content/context.js';
import type { Table } from '../../src/content/main-content/features.js';
import { NAMELESS } from '../../src/content/main-content/naming.js';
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

/** News stories are shorter than most of the data's articles: from this many words, to three times as many. */
const STORY_WORDS = 150;

/**
 * Altered copies teach the model what the data lacks: pages in another language (`wordless`), with hashed
 * class names too (`nameless`), and short articles among much furniture (`shortened`).
 */
export type Variant = 'original' | 'wordless' | 'nameless' | 'shortened';

export type Example = {
  id: string;
  type: string;
  site: string;
  fold: number;
  variant: Variant;
  document: HtmlDocument;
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

/** The page as it is, and for most pages one altered copy. */
export function examplesOf(page: LabelledPage): Example[] {
  const random = seededRandom(hashOf(page.id) % 100_000);
  const original = exampleOf(page, new HtmlDocument(page.html, page.url), 'original', random);
  const draw = random();
  if (page.type === 'article' && draw > 0.5) return [original, shortened(page, original, random)];
  if (draw > 0.5) return [original];
  return [original, exampleOf(page, original.document, draw < 0.25 ? 'nameless' : 'wordless', random)];
}

function exampleOf(
  page: LabelledPage,
  document: HtmlDocument,
  variant: Variant,
  random: () => number,
): Example {
  const survey = surveyPage(document.root, document);
  if (variant === 'nameless') {
    for (const box of survey.boxes)
      Object.assign(box, { naming: NAMELESS, ownHints: 0, hints: 0, suspect: undefined });
  }
  if (variant === 'nameless' || variant === 'wordless' || (variant === 'shortened' && random() < 0.5)) {
    for (const block of survey.blocks) block.words = [];
  }
  const site = getDomain(page.url ?? '') ?? page.id;
  const truth = wordsOf(page.truth);
  const words = survey.blocks.map(({ leaves }) => wordsOf(leaves.map(({ node }) => node.data).join(' ')));
  const labels = labelBlocks(words, truth);
  return {
    id: page.id,
    type: page.type,
    site,
    fold: hashOf(site) % FOLDS,
    variant,
    document,
    survey,
    table: emptyTable(survey),
    chances: new Float32Array(words.length),
    truth,
    words,
    labels,
    samples: samplesOf(words, labels, truth.length, random),
  };
}

/** Cuts an article off after its opening, and leaves all that stands around it. */
function shortened(page: LabelledPage, { words, labels }: Example, random: () => number): Example {
  const document = new HtmlDocument(page.html, page.url);
  const { blocks, media } = surveyPage(document.root, document);
  const wanted = STORY_WORDS * (1 + 2 * random());
  const last = labels.findLastIndex((label) => label > 0.5);
  const truth: string[] = [];
  let cut = 0;
  for (; cut <= last && truth.length < wanted; cut++) if (labels[cut] > 0.5) truth.push(...words[cut]);
  for (const { node } of blocks.slice(cut, last + 1).flatMap((block) => block.leaves)) node.data = '';
  for (const { node, next } of media) if (next > cut && next <= last) node.attribs.hidden = '';
  return exampleOf({ ...page, truth: truth.join(' ') }, document, 'shortened', random);
}

function hashOf(text: string): number {
  return [...text].reduce((hash, letter) => mix(hash, letter.charCodeAt(0)), 0) >>> 0;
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
