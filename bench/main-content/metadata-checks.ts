import type { Metadata } from '../../src/content/index.js';
import { type LabelledPage, wordsOf } from './pages.js';

/** A verdict is undefined for a page that the check does not apply to. */
type Check = { name: string; verdictOf(found: Metadata, page: LabelledPage): boolean | undefined };

const sameWords = (found = '', truth: string) => wordsOf(found).join(' ') === wordsOf(truth).join(' ');

export const METADATA_CHECKS: Check[] = [
  {
    name: 'Title has the same words',
    verdictOf: (found, { title }) => (title ? sameWords(found.title, title) : undefined),
  },
  {
    name: 'Author has the same words',
    verdictOf: (found, { author }) => (author ? sameWords(found.author, author) : undefined),
  },
  {
    name: 'No author where none is labelled',
    verdictOf: (found, { author }) => (author ? undefined : !found.author),
  },
  {
    name: 'Date is the same day',
    verdictOf: (found, { publishedAt }) =>
      publishedAt ? found.publishedAt?.slice(0, 10) === publishedAt.slice(0, 10) : undefined,
  },
  {
    name: 'No date where none is labelled',
    verdictOf: (found, { publishedAt }) => (publishedAt ? undefined : !found.publishedAt),
  },
];
