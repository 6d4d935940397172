import {
  type Period,
  REVIEW_COUNTERS,
  type ReviewBook,
  type ReviewCounters,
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

type Topic = Pick<SpanTotalRow, 'category' | 'valence' | 'code'>;

/** What one period gains: its reviews, and its spans by code and valence. */
type Gain = {
  period: Period;
  reviews: ReviewCounters[];
  spans: Map<string, { topic: Topic; parts: SpanCounters[] }>;
};

/** What one transaction adds to the totals by day, week and month, of each business and of them all. */
export class Tally {
  readonly #gains = new Map<string, Gain>();

  add(entry: Entry, sign: 1 | -1): void {
    const gains = this.#gainsOf(entry);
    const ofReview = signed(reviewCountersOf(entry), sign);
    for (const gain of gains) gain.reviews.push(ofReview);
    const all = spansOf(entry);
    for (const span of all) {
      const topic = { category: categoryOf(span), valence: span.valence, code: span.primary_code };
      const key = topic.code + topic.valence;
      const counters = signed(spanCountersOf(span, all), sign);
      for (const { spans } of gains) {
        if (spans.has(key)) spans.get(key)?.parts.push(counters);
        else spans.set(key, { topic, parts: [counters] });
      }
    }
  }

  /** The rows are put together by `assign`, since spreading several objects takes many times as long. */
  async save(book: ReviewBook): Promise<void> {
    const gains = [...this.#gains.values()];
    const reviews = gains.map(({ period, reviews }) => Object.assign(sumReviews(reviews), period));
    const spans = gains.flatMap(({ period, spans }) =>
      [...spans.values()].map(({ topic, parts }) => Object.assign(sumSpans(parts), period, topic)),
    );
    await book.save(
      'review_totals',
      reviews.filter((row) => REVIEW_COUNTERS.some((name) => row[name] !== 0)),
    );
    await book.save(
      'span_totals',
      spans.filter((row) => SPAN_COUNTERS.some((name) => row[name] !== 0)),
    );
  }

  #gainsOf({ review, writtenAt }: Entry): Gain[] {
    return [...new Set(['', review.business_id ?? ''])].flatMap((business_id) =>
      GRAINS.map((grain) => {
        const start = startOf(dayAt(writtenAt), grain);
        const key = `${grain} ${start} ${business_id}`;
        const gain = this.#gains.get(key) ?? {
          period: { business_id, grain, start },
          reviews: [],
          spans: new Map(),
        };
        this.#gains.set(key, gain);
        return gain;
      }),
    );
  }
}

function signed<Counters extends Record<string, number>>(counters: Counters, sign: 1 | -1): Counters {
  if (sign === 1) return counters;
  return Object.fromEntries(Object.entries(counters).map(([name, value]) => [name, -value])) as Counters;
}

const categoryOf = ({ primary_code }: Span): string => primary_code.slice(0, 2);

function reviewCountersOf(entry: Entry): ReviewCounters {
  const { star_rating: rating, owner_response } = entry.review;
  const spans = spansOf(entry);
  return {
    ...NO_REVIEWS,
    reviews: 1,
    replied: Number(owner_response !== undefined),
    ...(rating && { [`stars_${Math.round(rating)}`]: 1, rating_thousandths: Math.round(rating * 1000) }),
    ...(spans.length > 0 && { [sentimentOf(spans)]: 1 }),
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
