// From what was read to a result, by way of the client's review store.
import { type ErrorInfo, GannetError, type Operation, type Warning } from '../../core/index.js';
import type { Meter } from '../../model/index.js';
import type { Kept, ReviewDesk } from '../records/index.js';
import type { Gathered } from '../sources/index.js';
import type { CollectedReview, Review, ReviewCollection, ReviewsSettings } from '../sources/schema.js';

export function failedCollection(url: string, error: ErrorInfo): ReviewCollection & { status: 'failed' } {
  const counts = { new: 0, edited: 0, unchanged: 0 };
  return {
    business: null,
    reviews: [],
    url,
    source: null,
    status: 'failed',
    stoppedBy: 'error',
    counts,
    warnings: [],
    error,
  };
}

export async function keepGathered(
  url: string,
  { source, business, reviews, stoppedBy, isPartial, warnings, error }: Gathered,
  { classify, omitAuthors, onlyNew }: ReviewsSettings,
  { collections, meter }: Pick<ReviewDesk, 'collections'> & { meter: Meter },
  operation: Operation,
): Promise<ReviewCollection> {
  if (error) return { ...failedCollection(url, error), business, source, stoppedBy, warnings };
  if (!business || !source)
    throw new GannetError('internal_error', 'Reviews were read without their business.');

  const keep = (more = {}): Promise<Kept[]> =>
    collections.keep(business, reviews, { source, omitAuthors, meter, ...more }, operation);
  // They are stored before they are classified, so that a model which fails loses none.
  const stored = await keep();
  const notes: Warning[] = [];
  const classified = classify
    ? await keep({ classify: classify === true ? {} : classify }).catch((fault) => {
        notes.push(unclassifiedBy(fault, operation));
        return keep();
      })
    : undefined;
  const collected = reviews.flatMap((review, index) =>
    stored[index] ? collectedOf(review, stored[index], classified?.[index]) : [],
  );
  const countOf = (change: CollectedReview['change']): number =>
    collected.filter((review) => review.change === change).length;
  return {
    business,
    reviews: onlyNew ? collected.filter(({ change }) => change !== 'unchanged') : collected,
    url,
    source,
    status: isPartial ? 'partial' : 'completed',
    stoppedBy,
    counts: { new: countOf('new'), edited: countOf('edited'), unchanged: countOf('unchanged') },
    warnings: [
      ...warnings,
      ...notes,
      ...tallied([...stored, ...(classified ?? [])].flatMap((one) => one.warnings)),
    ],
    ...(meter.spent.calls > 0 && { usage: meter.usage }),
  };
}

/** Throws what is not the model's doing. */
function unclassifiedBy(fault: unknown, operation: Operation): Warning {
  operation.signal.throwIfAborted();
  const { code, message } = GannetError.from(fault);
  if (code === 'internal_error' || code === 'storage_failed') throw fault;
  return {
    code: 'not_classified',
    message: `The reviews are stored, but not all are classified (${code}): ${message} Collect again to classify the rest.`,
  };
}

function collectedOf(review: Review, { id, change, publishedAt }: Kept, classified?: Kept): CollectedReview {
  // The first estimate was made when the review was younger, and so is the better one.
  const isEstimate = review.publishedAt !== null && review.metadata.publishedText !== undefined;
  return {
    ...review,
    ...(isEstimate && publishedAt && { publishedAt }),
    id,
    change,
    ...(classified && { spans: classified.spans ?? [], classification: classified.status }),
  };
}

/** One warning for each code, however many reviews have it. */
function tallied(warnings: Warning[]): Warning[] {
  const byCode = new Map<string, { message: string; count: number }>();
  for (const { code, message } of warnings) {
    const known = byCode.get(code) ?? { message, count: 0 };
    byCode.set(code, { ...known, count: known.count + 1 });
  }
  return [...byCode].map(([code, { message, count }]) => ({
    code,
    message: `${message} Reviews affected: ${count}.`,
  }));
}
