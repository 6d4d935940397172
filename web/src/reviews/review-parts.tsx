// How a review is shown, wherever it is.
import '../charts/charts.css';
import '../ui/lists.css';
import './reviews.css';
import type { Span, UrtReview } from 'gannet-scraper/client';
import { Star } from 'lucide-react';
import { Fragment, type ReactNode } from 'react';
import { Link } from 'wouter';
import { fullDayLabel } from '../charts/labels.js';
import { formatNumber } from '../ui/format.js';
import { passagesOf } from './passages.js';
import { useCodeNames, VALENCES } from './words.js';

/** The review's own page has the rest. */
const MAX_LISTED_CHARACTERS = 1000;

type Mark = Pick<
  Span,
  'span_text' | 'char_start' | 'span_order' | 'valence' | 'primary_code' | 'pending_review'
>;

export const dayOf = ({ review_date, created_at }: UrtReview): string =>
  fullDayLabel(review_date ?? created_at);

type EntryProps = {
  href: string;
  day: string;
  rating?: number | null;
  notes: (string | null | undefined)[];
  title?: string | null;
  text: string;
  spans?: Mark[];
};

/** An entry of a `.review-list`. */
export function ReviewEntry({ href, day, rating, notes, title, text, spans }: EntryProps): ReactNode {
  const shown = text.length > MAX_LISTED_CHARACTERS ? `${text.slice(0, MAX_LISTED_CHARACTERS)}…` : text;
  return (
    <li>
      <div className="row small">
        <Stars rating={rating} />
        <Link className="entry-name" href={href}>
          {day}
        </Link>
        <span className="muted breakable">{notes.filter(Boolean).join(' · ')}</span>
      </div>
      {title && title !== text && <strong className="truncate">{title}</strong>}
      <MarkedText text={shown} spans={spans} />
    </li>
  );
}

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
export function MarkedText({ text, spans = [] }: { text: string; spans?: Mark[] }): ReactNode {
  if (!text) return <p className="muted">A rating, with no text.</p>;
  return (
    <p className="marked-text written" dir="auto">
      {passagesOf(text, spans).map(({ start, text: words, spans: marks }) => (
        <Fragment key={start}>
          {marks[0] ? <mark data-tone={VALENCES[marks[0].valence].tone}>{words}</mark> : words}
          {marks.map((span) => (
            <SpanTag key={span.span_order} span={span} />
          ))}
        </Fragment>
      ))}
    </p>
  );
}

function SpanTag({ span: { valence, primary_code, pending_review } }: { span: Mark }): ReactNode {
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
