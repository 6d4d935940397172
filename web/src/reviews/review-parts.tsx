// How a review is shown, wherever it is.
import './reviews.css';
import type { Span, UrtReview } from 'gannet-scraper/client';
import { Star } from 'lucide-react';
import { Fragment, type ReactNode } from 'react';
import { fullDayLabel } from '../charts/labels.js';
import { formatNumber } from '../ui/format.js';
import { passagesOf } from './passages.js';
import { useCodeNames, VALENCES } from './words.js';

export const dayOf = ({ review_date, created_at }: UrtReview): string =>
  fullDayLabel(review_date ?? created_at);

export function Stars({ rating }: { rating?: number | null }): ReactNode {
  if (rating == null) return null;
  return (
    <span className="stars" role="img" aria-label={`${formatNumber(rating)} of 5 stars`}>
      {[1, 2, 3, 4, 5].map((star) => (
        <Star key={star} data-filled={star <= Math.round(rating) || undefined} />
      ))}
    </span>
  );
}

/** Each span is underlined in the manner of its valence, and followed by its sign and its topic. */
export function MarkedText({ text, spans = [] }: { text: string; spans?: Span[] }): ReactNode {
  if (!text) return <p className="muted">A rating, with no text.</p>;
  return (
    <p className="marked-text written" dir="auto">
      {passagesOf(text, spans).map(({ start, text: words, spans: marks }) => (
        <Fragment key={start}>
          {marks[0] ? <mark data-tone={VALENCES[marks[0].valence].tone}>{words}</mark> : words}
          {marks.map((span) => (
            <SpanTag key={span.span_id} span={span} />
          ))}
        </Fragment>
      ))}
    </p>
  );
}

function SpanTag({ span: { valence, primary_code, pending_review } }: { span: Span }): ReactNode {
  const { label, sign, tone } = VALENCES[valence];
  const nameOf = useCodeNames();
  return (
    <span className="span-tag" dir="ltr" data-tone={tone} data-pending={pending_review}>
      <span aria-hidden>{sign}</span>
      <span className="visually-hidden">{label}:</span> {nameOf(primary_code)}
      {pending_review && ', pending review'}
    </span>
  );
}
