import { setImmediate as yieldToOthers } from 'node:timers/promises';
import { type Operation, parseInput, type Warning } from '../../core/index.js';
import type { Meter } from '../../model/index.js';
import type { ReviewShelf } from '../../store/index.js';
import { collectedRowOf, wasCollected } from '../analytics/businesses.js';
import {
  type ClassificationStatus,
  type ClassifyOptions,
  classifyOptionsSchema,
} from '../classify/schema.js';
import type { Business, Review, ReviewSource } from '../sources/schema.js';
import { classified, type Reading } from './classified.js';
import {
  anonymous,
  contentOf,
  datingOf,
  fingerprintOf,
  metadataOf,
  platformOf,
  sourceKeyOf,
  textOf,
} from './collected.js';
import type { DeskContext } from './context.js';
import { type Entry, entriesOf, spansOf } from './entry.js';
import { orderedUuid } from './ids.js';
import { REVIEWS_CLASSIFIED_AT_ONCE, REVIEWS_PER_TRANSACTION } from './limits.js';
import { Revision } from './revision.js';
import type { Span } from './schema.js';

export type KeepOptions = {
  source: ReviewSource;
  /** Classifies the reviews that need it. Without it, only an edited review that had been classified is. */
  classify?: ClassifyOptions;
  /** Also erases the names that were stored earlier for these reviews. */
  omitAuthors?: boolean;
  meter?: Meter;
};

export type Kept = {
  /** Its `review_id` in the URT API. */
  id: string;
  change: 'new' | 'edited' | 'unchanged';
  /** As first stored, since an estimate drifts. */
  publishedAt: string | null;
  /** Present once it has been classified. */
  spans?: Span[];
  status?: ClassificationStatus;
  warnings: Warning[];
};

/** `isRepeat`: this listing has been collected before. */
type Batch = { business: Business; reviews: Review[]; options: KeepOptions; isRepeat: boolean };

/** Keeps what collections find. A review is known by its business and its id there. */
export class Collections {
  constructor(private readonly context: DeskContext) {}

  /** The ids of those that are stored just as they are now. */
  async unchanged(businessId: string, reviews: Review[]): Promise<Set<string>> {
    const keys = reviews.map((review) => sourceKeyOf(businessId, review));
    const rows = await this.#shelf.collected(keys);
    const stored = new Map(rows.map((row) => [row.source_key, row.fingerprint]));
    const same = reviews.filter(
      (review) => stored.get(sourceKeyOf(businessId, review)) === fingerprintOf(review),
    );
    return new Set(same.map(({ reviewId }) => reviewId));
  }

  /** Says what became of each, in order. If classifying fails, what was done until then stays kept. */
  async keep(
    business: Business,
    reviews: Review[],
    options: KeepOptions,
    operation: Operation,
  ): Promise<Kept[]> {
    const isRepeat = await this.context.store.reviews.change(this.context.client, async (book) => {
      const earlier = await book.business(business.businessId);
      await book.save('businesses', [collectedRowOf(business, earlier)]);
      return wasCollected(business, earlier);
    });
    const kept: Kept[] = [];
    for (let start = 0; start < reviews.length; start += REVIEWS_PER_TRANSACTION) {
      const part = reviews.slice(start, start + REVIEWS_PER_TRANSACTION);
      const batch = { business, reviews: part, options, isRepeat };
      const readings = new Map<Review, Reading>();
      try {
        await this.#read(batch, readings, operation);
      } catch (error) {
        await this.#write({ ...batch, reviews: [...readings.keys()] }, readings);
        throw error;
      }
      kept.push(...(await this.#write(batch, readings)));
      await yieldToOthers();
    }
    return kept;
  }

  get #shelf(): ReviewShelf {
    return this.context.store.reviews.shelf(this.context.client);
  }

  /** Classifies outside the transaction, since a model is slow. */
  async #read(batch: Batch, readings: Map<Review, Reading>, operation: Operation): Promise<void> {
    const { classify, meter } = batch.options;
    const known = await entriesByKey(this.#shelf, batch);
    const settings = parseInput(classifyOptionsSchema, classify ?? {}, 'classify options');
    const waiting = batch.reviews.flatMap((review) => {
      const entry = known.get(sourceKeyOf(batch.business.businessId, review));
      const profile = classify ? settings.profile : (entry?.spans[0]?.span.profile ?? settings.profile);
      return needsReading(review, entry, classify !== undefined) ? { review, profile } : [];
    });
    const work = async (): Promise<void> => {
      for (let next = waiting.shift(); next; next = waiting.shift()) {
        operation.signal.throwIfAborted();
        const { review, profile } = next;
        const asked = { ...settings, profile, language: review.language?.slice(0, 35) ?? settings.language };
        const reading = await this.context.classifier.classify(textOf(review), asked, operation, meter);
        readings.set(review, { ...reading, threshold: settings.confidenceThreshold });
      }
    };
    const workers = Array.from({ length: REVIEWS_CLASSIFIED_AT_ONCE }, () =>
      work().finally(() => waiting.splice(0)),
    );
    await Promise.allSettled(workers);
    await Promise.all(workers);
    operation.signal.throwIfAborted();
  }

  #write(batch: Batch, readings: Map<Review, Reading>): Promise<Kept[]> {
    return Revision.run(this.context, async (revision) => {
      const known = await entriesByKey(revision.turn.book, batch);
      const kept: Kept[] = [];
      for (const review of batch.reviews) {
        const key = sourceKeyOf(batch.business.businessId, review);
        const before = known.get(key);
        const reading = readings.get(review);
        const draft = draftOf(revision, batch, review, before, reading);
        const after = draft === before ? before : await revision.replace(before, draft);
        known.set(key, after);
        kept.push(keptOf(before, after, reading));
      }
      return kept;
    });
  }
}

async function entriesByKey(shelf: ReviewShelf, { business, reviews }: Batch): Promise<Map<unknown, Entry>> {
  const rows = await shelf.collected(reviews.map((review) => sourceKeyOf(business.businessId, review)));
  return new Map((await entriesOf(shelf, rows)).map((entry) => [entry.origin?.key, entry]));
}

function needsReading(review: Review, entry: Entry | undefined, isWanted: boolean): boolean {
  if (entry?.isDeleted || textOf(review).trim() === '') return false;
  if (!entry || (!entry.review.classification_status && entry.spans.length === 0)) return isWanted;
  return entry.review.review_text !== textOf(review) || (isWanted && !entry.review.classification_status);
}

/** `before` itself where nothing is to change. */
function draftOf(revision: Revision, batch: Batch, review: Review, before?: Entry, reading?: Reading): Entry {
  let draft = before ?? blankOf(revision, batch, review);
  if (!draft.isDeleted && draft.origin?.fingerprint !== fingerprintOf(review))
    draft = updated(draft, review, revision.turn.now);
  const { author_name, raw_metadata } = draft.review;
  if (batch.options.omitAuthors && (author_name || raw_metadata?.author_url))
    draft = { ...draft, review: anonymous(draft.review) };
  if (draft.isDeleted || draft.review.classification_status) return draft;
  if (reading) return classified(revision, draft, reading);
  return draft.review.review_text === before?.review.review_text ? draft : { ...draft, spans: [] };
}

/** With no date, a review that has appeared since the listing was last collected counts as written now. */
function blankOf(revision: Revision, { business, options, isRepeat }: Batch, review: Review): Entry {
  return {
    review: {
      review_id: orderedUuid(revision.turn.now),
      source: platformOf(business, options.source),
      business_id: business.businessId,
      review_text: '',
      span_count: 0,
      created_at: revision.time,
      updated_at: revision.time,
    },
    spans: [],
    seq: revision.nextSeq(),
    writtenAt: revision.turn.now,
    earliestAt: isRepeat ? revision.turn.now : null,
    origin: { key: sourceKeyOf(business.businessId, review), fingerprint: '' },
  };
}

/** The first date stands, unless new words come with one that is surely later. */
function updated(entry: Entry, collected: Review, now: number): Entry {
  const dating = datingOf(collected, now);
  const isReworded = entry.review.review_text !== textOf(collected);
  const isRedated =
    dating.earliestAt !== null &&
    (entry.review.review_date === undefined || (isReworded && dating.earliestAt > entry.writtenAt));
  const { publishedAt, publishedAtPrecision } = collected;
  const dates = isRedated && { published_at: publishedAt, published_at_precision: publishedAtPrecision };
  return {
    ...entry,
    ...(isRedated && dating),
    review: {
      ...entry.review,
      ...contentOf(collected),
      ...(isRedated && { review_date: publishedAt?.slice(0, 10) }),
      ...(isReworded && { classification_status: undefined }),
      raw_metadata: { ...entry.review.raw_metadata, ...metadataOf(collected), ...dates },
    },
    // What people marked in the old words says nothing of the new ones.
    spans: isReworded ? entry.spans.filter(({ isAutomatic }) => isAutomatic) : entry.spans,
    origin: entry.origin && { key: entry.origin.key, fingerprint: fingerprintOf(collected) },
  };
}

function keptOf(before: Entry | undefined, after: Entry, reading?: Reading): Kept {
  const { review_id: id, classification_status: status, raw_metadata } = after.review;
  const isSame = before?.origin?.fingerprint === after.origin?.fingerprint;
  return {
    id,
    change: before ? (isSame ? 'unchanged' : 'edited') : 'new',
    publishedAt: typeof raw_metadata?.published_at === 'string' ? raw_metadata.published_at : null,
    ...(status && { status, spans: spansOf(after) }),
    warnings: reading?.warnings ?? [],
  };
}
