// The labelled pages of the Web Content Extraction Benchmark, and its measure.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { brotliDecompressSync } from 'node:zlib';
import { Parser } from 'htmlparser2';
import MarkdownIt from 'markdown-it';
import { BLOCK_TAGS } from '../../src/content/index.js';

const markdownIt = new MarkdownIt({ html: true });

export type LabelledPage = {
  id: string;
  url: string;
  type: string;
  title: string | null;
  author: string | null;
  publishedAt: string | null;
  truth: string;
  html: string;
};

export type Score = { precision: number; recall: number; f1: number };

/** Reads `DATA/main-content/SPLIT-*.jsonl.br`, a file at a time. */
export function* readPages(data: string, split: string): Generator<LabelledPage> {
  const folder = join(data, 'main-content');
  const files = readdirSync(folder).filter((file) => file.startsWith(`${split}-`));
  if (files.length === 0) throw new Error(`${folder} has no ${split}-*.jsonl.br files.`);
  for (const file of files.sort()) {
    const lines = brotliDecompressSync(readFileSync(join(folder, file)))
      .toString()
      .split('\n');
    for (const line of lines) if (line) yield JSON.parse(line);
  }
}

export function wordsOf(text: string): string[] {
  return text.toLowerCase().match(/[\p{L}\p{N}_]+/gu) ?? [];
}

/** Scores the text that a reader of the rendered Markdown sees. */
export function scoreMarkdown(markdown: string, truth: string): Score {
  let text = '';
  const separate = (name: string) => {
    if (BLOCK_TAGS.has(name) || name === 'br') text += ' ';
  };
  const ontext = (data: string) => {
    text += data;
  };
  new Parser({ ontext, onopentagname: separate, onclosetag: separate }).end(markdownIt.render(markdown));
  return scoreWords(wordsOf(text), wordsOf(truth));
}

/** Compares two bags of words. */
export function scoreWords(found: string[], truth: string[]): Score {
  const wanted = new Map<string, number>();
  for (const word of truth) wanted.set(word, (wanted.get(word) ?? 0) + 1);
  let shared = 0;
  for (const word of found) {
    const left = wanted.get(word) ?? 0;
    if (left > 0) shared++;
    wanted.set(word, left - 1);
  }
  if (shared === 0) return { precision: 0, recall: 0, f1: 0 };
  return {
    precision: shared / found.length,
    recall: shared / truth.length,
    f1: (2 * shared) / (found.length + truth.length),
  };
}

export function mean(values: number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

/** The mean of a figure for each type of page, and over all pages. */
export function meanByType<Row extends { type: string }>(rows: Row[], figureOf: (row: Row) => number) {
  const types = [...new Set(rows.map((row) => row.type))].sort();
  const meanOf = (some: Row[]) => Number(mean(some.map(figureOf)).toFixed(3));
  return {
    all: meanOf(rows),
    ...Object.fromEntries(types.map((type) => [type, meanOf(rows.filter((row) => row.type === type))])),
  };
}
