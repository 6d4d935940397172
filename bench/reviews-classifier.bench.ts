// npm run bench -- reviews-classifier [DATA_FOLDER] [--semeval] [--errors] [--floor]
// Scores the offline classifier's polarity, categories, confidence and speed. With no folder it uses only our
// own sentences. SemEval-2016 is for scoring alone, so it is read only on request and its errors never shown.
import { parseArgs } from 'node:util';
import { Operation } from '../src/core/index.js';
import { Classifier } from '../src/reviews/classify/index.js';
import { DEFAULT_CONFIDENCE_THRESHOLD } from '../src/reviews/classify/schema.js';
import { loadTaxonomy } from '../src/reviews/taxonomy/index.js';
import type { ClassifiedSpan } from '../src/reviews/taxonomy/schema.js';
import {
  type DataSet,
  isRight,
  ownSet,
  type Polarity,
  publicSet,
  type Sentence,
} from './reviews-classifier/data.js';

type Scored = Sentence & { spans: ClassifiedSpan[] };

const SEMEVAL = 'semeval16-restaurants';
const FLOOR = { accuracy: 0.78, negatives: 0.65 };
const SENTENCES_IN_REVIEW = 5;
const TIMED_REVIEWS = 5000;
const BANDS = [0, 0.3, 0.5, 0.7, 0.8, 0.9];

const flag = { type: 'boolean' } as const;
const { values: flags, positionals } = parseArgs({
  options: { semeval: flag, errors: flag, floor: flag },
  allowPositionals: true,
});
const [folder] = positionals;
if (flags.semeval && !folder) {
  console.error('Usage: npm run bench -- reviews-classifier DATA_FOLDER --semeval');
  process.exit(2);
}

const classifier = new Classifier(await loadTaxonomy());
const classify = (text: string) => Operation.run({}, (operation) => classifier.classify(text, {}, operation));
const percent = (share: number) => `${(100 * share).toFixed(1)}%`;
const shareOf = <T>(all: T[], test: (one: T) => boolean) => all.filter(test).length / all.length;

/** Whichever of V+ and V- are more: negative on a tie, and neutral with neither. */
function answerOf(spans: ClassifiedSpan[]): Polarity {
  const [praise, complaints] = ['V+', 'V-'].map(
    (side) => spans.filter(({ valence }) => valence === side).length,
  );
  if (praise + complaints === 0) return 'neutral';
  return praise > complaints ? 'positive' : 'negative';
}

function reportPolarity({ name }: DataSet, scored: Scored[]): void {
  const pairs = scored.flatMap(({ labels, spans }) =>
    labels.map(({ polarity }) => [polarity, answerOf(spans)]),
  );
  const recallOf = (side: Polarity) =>
    shareOf(
      pairs.filter(([truth]) => truth === side),
      ([, answer]) => answer === side,
    );
  const [accuracy, negatives] = [shareOf(pairs, ([truth, answer]) => truth === answer), recallOf('negative')];
  console.log(
    `  Polarity: ${percent(accuracy)} of ${pairs.length} labels; negatives found ${percent(negatives)}, positives ${percent(recallOf('positive'))}`,
  );
  hold(accuracy >= FLOOR.accuracy && negatives >= FLOOR.negatives, `${name}'s polarity`);
}

/** Micro F1 of the groups of a sentence's primary codes against those of its labels. */
function reportCategories(set: DataSet, scored: Scored[]): void {
  const counts = { given: 0, right: 0, wanted: 0, found: 0 };
  for (const { labels, spans } of scored) {
    const given = [...new Set(spans.map(({ primary_code }) => set.groupOf(primary_code)))];
    const wanted = [...new Map(labels.map(({ groups }) => [groups.join(), groups])).values()];
    counts.given += given.length;
    counts.right += given.filter((group) => wanted.flat().includes(group)).length;
    counts.wanted += wanted.length;
    counts.found += wanted.filter((groups) => groups.some((group) => given.includes(group))).length;
  }
  const [precision, recall] = [counts.right / counts.given, counts.found / counts.wanted];
  const f1 = (2 * precision * recall) / (precision + recall);
  console.log(
    `  Categories: F1 ${f1.toFixed(3)}; precision ${percent(precision)}, recall ${percent(recall)}`,
  );
}

function reportConfidence(set: DataSet, scored: Scored[]): void {
  const spans = scored.flatMap((sentence) =>
    sentence.spans.map(({ confidence_score: said, primary_code, valence }) => ({
      said,
      right: isRight(set, sentence, primary_code, valence),
    })),
  );
  let error = 0;
  const rows = BANDS.flatMap((low, index) => {
    const band = spans.filter(({ said }) => said >= low && said < (BANDS[index + 1] ?? Infinity));
    if (band.length === 0) return [];
    const said = band.reduce((sum, span) => sum + span.said, 0) / band.length;
    const right = shareOf(band, (span) => span.right);
    error += (Math.abs(said - right) * band.length) / spans.length;
    return `    from ${low.toFixed(1)}: ${band.length} spans, said ${percent(said)}, right ${percent(right)}`;
  });
  const sure = spans.filter(({ said }) => said >= DEFAULT_CONFIDENCE_THRESHOLD);
  console.log(
    `  Confidence: calibration error ${error.toFixed(3)}; ${percent(sure.length / spans.length)} of spans reach the threshold, and ${percent(shareOf(sure, ({ right }) => right))} of those are right`,
  );
  console.log(rows.join('\n'));
}

function showErrors(set: DataSet, scored: Scored[]): void {
  for (const sentence of scored) {
    const wrong = sentence.spans.filter(
      ({ primary_code, valence }) => !isRight(set, sentence, primary_code, valence),
    );
    if (wrong.length === 0) continue;
    const labels = sentence.labels.map(({ groups, polarity }) => `${groups} ${polarity}`).join('; ');
    const given = wrong.map(
      (span) => `${span.primary_code} ${span.valence} ${span.confidence_score} "${span.span_text}"`,
    );
    console.log(`  ! ${sentence.text} [${labels}] ${given.join('; ')}`);
  }
}

/** By CPU time, which other work on the machine disturbs less than the clock. */
async function reportSpeed({ name, sentences }: DataSet): Promise<void> {
  const reviews = Array.from({ length: TIMED_REVIEWS }, (_, review) =>
    Array.from(
      { length: SENTENCES_IN_REVIEW },
      (_, line) => sentences[(review * 7 + line * 31) % sentences.length].text,
    ).join(' '),
  );
  const before = process.cpuUsage();
  for (const review of reviews) await classify(review);
  const { user, system } = process.cpuUsage(before);
  const rate = TIMED_REVIEWS / ((user + system) / 1e6);
  const words = reviews.join(' ').split(' ').length / TIMED_REVIEWS;
  console.log(
    `Speed: ${Math.round(rate)} reviews a CPU second, of ${Math.round(words)} words each from ${name}`,
  );
}

function hold(isMet: boolean, what: string): void {
  if (isMet || !flags.floor) return;
  console.error(`Under the floor: ${what}.`);
  process.exitCode = 1;
}

const names = folder ? ['mams-val', ...(flags.semeval ? [SEMEVAL] : [])] : [];
const sets = [ownSet('tune'), ownSet('check'), ...names.map((name) => publicSet(folder, name))];
for (const set of sets) {
  const scored: Scored[] = [];
  for (const sentence of set.sentences) scored.push({ ...sentence, ...(await classify(sentence.text)) });
  console.log(`${set.name}: ${scored.length} sentences`);
  // Every MAMS sentence mixes polarities, so one answer for the sentence says nothing.
  if (set.name !== 'mams-val') reportPolarity(set, scored);
  reportCategories(set, scored);
  reportConfidence(set, scored);
  if (flags.errors && ['own-tune', 'mams-val'].includes(set.name)) showErrors(set, scored);
}
await reportSpeed(sets.at(-1));
