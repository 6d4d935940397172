// Says how a collection ended, in words that tell its cases apart.
import type { ErrorInfo, GannetError, Warning } from '../../core/index.js';
import type { Harvest } from './harvest.js';
import type { Business, Review, ReviewSource, StopReason } from './records.js';

/** What was read of a listing or a file, as plain data. With an `error`, there are no reviews. */
export type Gathered = {
  source: ReviewSource | null;
  business: Business | null;
  reviews: Review[];
  stoppedBy: StopReason;
  isPartial: boolean;
  warnings: Warning[];
  error?: ErrorInfo;
};

const REMEDIES: Partial<Record<StopReason, string>> = {
  max_reviews: 'Raise maxReviews for more.',
  max_pages: 'Raise maxPages for more.',
  stalled:
    'The list brought no more. Google shows a signed-out visitor only a few, so give a session that is signed in.',
  end: 'The list ended there. A site may count reviews that it does not show, such as those in other languages.',
};

const NAMED_STOPS: ReadonlySet<StopReason> = new Set(['limited_view', 'sign_in_wall', 'rate_limit']);

/** `fault` is what cut the reading short. It fails the collection only if there is nothing to show. */
export function gatheredOf(harvest: Harvest, earlier: Warning[], fault?: GannetError): Gathered {
  const { source, business, reviews } = harvest;
  const stoppedBy = harvest.stoppedBy ?? (fault ? stopReasonOf(fault) : 'end');
  const named = fault && NAMED_STOPS.has(stoppedBy) ? [{ code: stoppedBy, message: fault.message }] : [];
  const gathered = { source, business, reviews, stoppedBy, warnings: [...earlier, ...named] };
  if (fault && reviews.length === 0) return { ...gathered, isPartial: false, error: fault.toJSON() };

  const total = business?.totalReviews ?? null;
  const isPartial = stoppedBy === 'end' ? reviews.length < (total ?? 0) : stoppedBy !== 'known_reviews';
  if (!isPartial) return { ...gathered, isPartial };
  const count = total !== null && total > reviews.length ? `${reviews.length} of ${total}` : reviews.length;
  const cause = named.length > 0 ? '' : (fault?.message ?? REMEDIES[stoppedBy] ?? '');
  const partial = { code: 'partial_reviews', message: `Read only ${count} reviews. ${cause}`.trim() };
  return { ...gathered, isPartial, warnings: [...gathered.warnings, partial] };
}

function stopReasonOf({ code, kind, details }: GannetError): StopReason {
  if (details?.isLimitedView) return 'limited_view';
  if (kind === 'sign_in' || code === 'session_expired') return 'sign_in_wall';
  if (code === 'rate_limited') return 'rate_limit';
  return code === 'timeout' ? 'timeout' : 'error';
}
