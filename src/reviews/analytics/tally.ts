import {
  REVIEW_COUNTERS,
  type ReviewBook,
  type ReviewCounters,
  type ReviewTotalRow,
  SPAN_COUNTERS,
  type SpanCounters,
  type SpanTotalRow,
} from '../../store/index.js';
import { dayAt } from '../records/days.js';
import { type Entry, spansOf } from '../records/entry.js';
import type { Span } from '../records/schema.js';
import { sumReviews, sumSpans } from './counters.js';
import { GRAINS, startOf } from './periods.js';

const NO_REVIEWS = sumReviews([]);
const NO_SPANS = sumSpans([]);

/** What one transaction adds to the totals by day, week and month, of each business and of them all. */
export class Tally {
  readonly #reviews = new Map<string, ReviewTotalRow>();
  readonly #spans = new Map<string, SpanTotalRow>();

  add(entry: Entry, sign: 1 | -1): void {
    const ofReview = reviewCountersOf(entry);
    const ofSpans = spansOf(entry).map((span, _, all) => ({
      topic: { category: categoryOf(span), valence: span.valence, code: span.primary_code },
      counters: spanCountersOf(span, all),
    }));
    for (const business_id of new Set(['', entry.review.business_id ?? '']))
      for (const grain of GRAINS) {
        const period = { business_id, grain, start: startOf(dayAt(entry.writtenAt), grain) };
        const key = `${grain} ${period.start} ${business_id}`;
        const total = rowIn(this.#reviews, key, () => ({ ...period, ...NO_REVIEWS }));
        for (const name of REVIEW_COUNTERS) total[name] += sign * ofReview[name];
        for (const { topic, counters } of ofSpans) {
          const blank = (): SpanTotalRow => ({ ...period, ...topic, ...NO_SPANS });
          const row = rowIn(this.#spans, `${topic.code} ${topic.valence} ${key}`, blank);
          for (const name of SPAN_COUNTERS) row[name] += sign * counters[name];
        }
      }
  }

  async save(book: ReviewBook): Promise<void> {
    await book.save(
      'review_totals',
      [...this.#reviews.values()].filter((row) => REVIEW_COUNTERS.some((name) => row[name] !== 0)),
    );
    await book.save(
      'span_totals',
      [...this.#spans.values()].filter((row) => SPAN_COUNTERS.some((name) => row[name] !== 0)),
    );
  }
}

function rowIn<Row>(rows: Map<string, Row>, key: string, blank: () => Row): Row {
  const row = rows.get(key) ?? blank();
  rows.set(key, row);
  return row;
}

const categoryOf = ({ primary_code }: Span): string => primary_code.slice(0, 2);

function reviewCountersOf(entry: Entry): ReviewCounters {
  const { star_rating: rating, owner_response, classification_status } = entry.review;
  const spans = spansOf(entry);
  // No spans from a classifier that was sure means that the review holds no opinion.
  const isRead = spans.length > 0 || classification_status === 'completed';
  return {
    ...NO_REVIEWS,
    reviews: 1,
    replied: Number(owner_response !== undefined),
    ...(rating && { [`stars_${Math.round(rating)}`]: 1, rating_thousandths: Math.round(rating * 1000) }),
    ...(isRead && { [sentimentOf(spans)]: 1 }),
  };
}

function sentimentOf(spans: Span[]): 'positive' | 'negative' | 'mixed' | 'neutral' {
  const praises = spans.some(({ valence }) => valence.includes('+'));
  const complains = spans.some(({ valence }) => valence.includes('-'));
  if (praises) return complains ? 'mixed' : 'positive';
  return complains ? 'negative' : 'neutral';
}

function spanCountersOf(span: Span, all: Span[]): SpanCounters {
  const { valence, intensity, confidence_score: confidence, comparative } = span;
  const first = all.find((other) => other.valence === valence && categoryOf(other) === categoryOf(span));
  return {
    spans: 1,
    reviews: Number(first === span),
    intensity: Number(intensity.slice(1)),
    critical: Number(intensity === 'I3'),
    scored: Number(confidence !== undefined),
    confidence_thousandths: Math.round((confidence ?? 0) * 1000),
    better: Number(comparative === 'CR-B'),
    worse: Number(comparative === 'CR-W'),
    same: Number(comparative === 'CR-S'),
  };
}
