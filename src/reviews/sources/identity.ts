// Ids that come out the same in every collection.
import { createHash } from 'node:crypto';
import type { Draft } from './draft.js';

const LONGEST_ID = 255;
const NOBODY =
  /^(?:anonym\w*|anónimo|guest|customer|unknown|user|a google user|verified (?:buyer|customer))$/i;
const PAGE_IN_PATH = /\/(?:page|seite|pagina)[/_-]?\d+\/?$|\/+$/i;
/** These choose a view of a listing, and not the listing. */
const VIEW_PARAMETER =
  /^(?:page\w*|pg|seite|pagina|start|offset|sort\w*|order\w*|stars?|hl|lang\w*|locale|utm_\w+|gclid|fbclid|ref)$/i;

export function businessIdOf(key: string): string {
  return `biz_${digestOf(key, 16)}`;
}

/** What all the pages of one listing's reviews have in common. */
export function listingKeyOf(url: string): string {
  const { host, pathname, searchParams } = new URL(url);
  const query = [...searchParams].filter(([name]) => !VIEW_PARAMETER.test(name)).sort();
  return `${host.replace(/^www\./, '')}${pathname.replace(PAGE_IN_PATH, '')}?${new URLSearchParams(query)}`;
}

/** The same for two readings of one review, and else different. */
export function contentKeyOf({ author, rating, title, text, ...draft }: Draft): string {
  return digestOf([author.name, writtenDateOf(draft), rating, title, text], 24);
}

/** Without an id of its own, a review is known by who wrote it and when, so that an edit does not make it a new one. */
export function reviewIdOf(draft: Draft): string {
  const { reviewId, author } = draft;
  if (reviewId) return reviewId.length > LONGEST_ID ? digestOf(reviewId, 24) : reviewId;
  const date = writtenDateOf(draft);
  return isSigned(draft) && date ? digestOf([author.name, date], 24) : contentKeyOf(draft);
}

export function isSigned({ author: { name } }: Draft): boolean {
  return name !== null && !NOBODY.test(name);
}

/** An estimate from "3 days ago" moves with time. */
function writtenDateOf({ publishedAt, metadata }: Pick<Draft, 'publishedAt' | 'metadata'>): string | null {
  return metadata.publishedText === undefined ? publishedAt : null;
}

function digestOf(value: unknown, length: number): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, length);
}
