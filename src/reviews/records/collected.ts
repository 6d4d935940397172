// A collected review, as it is stored.

import { createHash } from 'node:crypto';
import { DAY_MS, HOUR_MS } from '../../core/index.js';
import type { DatePrecision } from '../../extract/schema.js';
import type { Business, Review, ReviewSource } from '../sources/schema.js';
import { writtenAtOf } from './days.js';
import type { Entry } from './entry.js';
import { MAX_LABEL_CHARACTERS } from './limits.js';
import { PLATFORMS, type Platform, type UrtReview } from './schema.js';

/** How much older than it says an estimate may be. A minute is too little to matter. */
const DOUBT_MS: Record<DatePrecision, number> = {
  second: 0,
  minute: 0,
  hour: HOUR_MS,
  day: DAY_MS,
  week: 7 * DAY_MS,
  month: 31 * DAY_MS,
  year: 366 * DAY_MS,
};

export type Dating = Pick<Entry, 'writtenAt' | 'earliestAt'>;

const digestOf = (...parts: unknown[]): string =>
  createHash('sha256').update(JSON.stringify(parts)).digest('base64url').slice(0, 27);

export const sourceKeyOf = (businessId: string, { reviewId }: Review): string =>
  digestOf(businessId, reviewId);

/** Dates are left out, since a relative one differs from one collection to the next. */
export const fingerprintOf = ({ rating, title, text, ownerResponse }: Review): string =>
  digestOf(rating, title, text, ownerResponse?.text);

export const textOf = ({ text, title }: Review): string => text ?? title ?? '';

export function platformOf({ url }: Business, source: ReviewSource): Platform {
  if (source === 'google_maps') return 'google';
  const labels = (url && URL.parse(url)?.hostname.split('.')) || [];
  return PLATFORMS.find((platform) => labels.includes(platform)) ?? 'custom';
}

/** "3 months ago" may be up to a month older than it says. An undated review counts under its arrival. */
export function datingOf({ publishedAt, publishedAtPrecision, metadata }: Review, now: number): Dating {
  if (publishedAt === null) return { writtenAt: now, earliestAt: null };
  const stated = Date.parse(publishedAt);
  if (metadata.publishedText !== undefined)
    return { writtenAt: stated, earliestAt: stated - DOUBT_MS[publishedAtPrecision ?? 'day'] };
  const writtenAt = publishedAtPrecision === 'day' ? writtenAtOf(publishedAt.slice(0, 10), now) : stated;
  return { writtenAt, earliestAt: writtenAt };
}

/** All that the source says of a review, but for its date. */
export function contentOf(
  review: Review,
): Pick<
  UrtReview,
  'external_id' | 'author_name' | 'review_text' | 'title' | 'star_rating' | 'language_code' | 'owner_response'
> {
  const { reviewId, author, rating, title, language, ownerResponse } = review;
  return {
    external_id: reviewId.slice(0, MAX_LABEL_CHARACTERS),
    author_name: author.name?.slice(0, MAX_LABEL_CHARACTERS),
    review_text: textOf(review),
    title: title ?? undefined,
    star_rating: rating === null ? undefined : Math.min(5, Math.max(1, rating)),
    language_code:
      (language && language.length > 5 ? /^[a-z]{2,3}\b/i.exec(language)?.[0] : language) ?? undefined,
    owner_response: ownerResponse
      ? { text: ownerResponse.text, responded_at: ownerResponse.respondedAt ?? undefined }
      : undefined,
  };
}

/** What the contract has no field for. */
export function metadataOf({ author, photos, subRatings }: Review): Record<string, unknown> {
  return {
    author_url: author.profileUrl ?? undefined,
    is_local_guide: author.isLocalGuide ?? undefined,
    photos: photos.length > 0 ? photos : undefined,
    sub_ratings: subRatings ?? undefined,
  };
}

export function anonymous(review: UrtReview): UrtReview {
  return {
    ...review,
    author_name: undefined,
    raw_metadata: { ...review.raw_metadata, author_url: undefined },
  };
}
