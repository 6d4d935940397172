// A review with its spans, as it is changed and stored.
import type { ReviewRow, ReviewShelf, SpanRow } from '../../store/index.js';
import { found } from './faults.js';
import type { Span, UrtReview } from './schema.js';

/** `isAutomatic`: the classifier made it, and nobody has touched it since. */
export type KeptSpan = { span: Span; seq: number; isAutomatic: boolean };

export type Entry = {
  review: UrtReview;
  spans: KeptSpan[];
  seq: number;
  writtenAt: number;
  /** The first moment at which it can have been written. Null where nothing is known. */
  earliestAt: number | null;
  /** For a collected review: what it is known by, and a digest of what it said. */
  origin?: { key: string; fingerprint: string };
  isDeleted?: boolean;
};

export const reviewIn = ({ record }: ReviewRow): UrtReview => JSON.parse(record);
export const spanIn = ({ record }: SpanRow): Span => JSON.parse(record);
export const spansOf = ({ spans }: Entry): Span[] => spans.map(({ span }) => span);

export const inReadingOrder = (a: KeptSpan, b: KeptSpan): number =>
  a.span.span_order - b.span.span_order || a.seq - b.seq;

export async function entryOf(shelf: ReviewShelf, reviewId: string): Promise<Entry> {
  const row = await found('review', reviewId, (id) => shelf.review(id.toLowerCase()));
  return assemble(row, await shelf.spansOf([row.id]));
}

export async function entriesOf(shelf: ReviewShelf, rows: ReviewRow[]): Promise<Entry[]> {
  const spans = await shelf.spansOf(rows.filter(({ span_count }) => span_count > 0).map(({ id }) => id));
  return rows.map((row) =>
    assemble(
      row,
      spans.filter(({ review_id }) => review_id === row.id),
    ),
  );
}

function assemble(row: ReviewRow, spans: SpanRow[]): Entry {
  const { source_key: key, fingerprint } = row;
  return {
    review: reviewIn(row),
    spans: spans
      .map((span) => ({ span: spanIn(span), seq: span.seq, isAutomatic: span.is_automatic === 1 }))
      .sort(inReadingOrder),
    seq: row.seq,
    writtenAt: row.written_at,
    earliestAt: row.earliest_at,
    origin: key && fingerprint ? { key, fingerprint } : undefined,
    isDeleted: row.deleted_at !== null,
  };
}

export function reviewRowOf(entry: Entry, now: number): ReviewRow {
  const { review, origin } = entry;
  return {
    id: review.review_id,
    seq: entry.seq,
    business_id: review.business_id ?? '',
    source: review.source,
    source_key: origin?.key ?? null,
    fingerprint: origin?.fingerprint ?? null,
    written_at: entry.writtenAt,
    earliest_at: entry.earliestAt,
    span_count: review.span_count,
    deleted_at: entry.isDeleted ? now : null,
    record: JSON.stringify(review),
  };
}

export function spanRowOf(
  { span, seq, isAutomatic }: KeptSpan,
  entry: Entry,
  deletedAt: number | null,
): SpanRow {
  return {
    id: span.span_id,
    seq,
    review_id: span.review_id,
    business_id: entry.review.business_id ?? '',
    written_at: entry.writtenAt,
    code: span.primary_code,
    valence: span.valence,
    intensity: span.intensity,
    comparative: span.comparative ?? 'CR-N',
    is_automatic: Number(isAutomatic),
    deleted_at: deletedAt,
    record: JSON.stringify(span),
  };
}
