import type { BusinessRow, ReviewRow, SpanRow } from '../../store/index.js';
import { businessRowOf } from '../analytics/businesses.js';
import { Tally } from '../analytics/tally.js';
import { gather } from '../issues/gathering.js';
import { Tracker } from '../issues/tracker.js';
import type { DeskContext, Turn } from './context.js';
import { timeText } from './days.js';
import { type Entry, inReadingOrder, reviewRowOf, spanRowOf } from './entry.js';

/**
 * Every change to a review or its spans is a replacement of its entry, made here. What the old entry
 * added to totals and issues is taken away as the new one is added, so nothing is ever counted twice.
 */
export class Revision {
  readonly tracker: Tracker;
  readonly #tally = new Tally();
  readonly #reviews = new Map<string, ReviewRow>();
  readonly #spans = new Map<string, SpanRow>();

  private constructor(readonly turn: Turn) {
    this.tracker = new Tracker(turn);
  }

  /** Commits all that `work` did, with its webhooks, or nothing. */
  static run<T>(
    { store, client, routing }: Pick<DeskContext, 'store' | 'client' | 'routing'>,
    work: (revision: Revision) => Promise<T>,
  ): Promise<T> {
    return store.reviews.change(client, async (book) => {
      const revision = new Revision({ book, routing, now: book.now });
      const result = await work(revision);
      await revision.#save();
      return result;
    });
  }

  get time(): string {
    return timeText(this.turn.now);
  }

  nextSeq(): number {
    return ++this.turn.book.counters.last_seq;
  }

  /** Gives the entry as it is stored. A span that has not changed must be the same object in both. */
  async replace(before: Entry | undefined, draft: Entry): Promise<Entry> {
    const { now } = this.turn;
    const spans = draft.spans.toSorted(inReadingOrder);
    const review = { ...draft.review, span_count: spans.length, updated_at: this.time };
    const after = { ...draft, review, spans };
    this.#reviews.set(review.review_id, reviewRowOf(after, now));
    for (const kept of before?.spans ?? []) this.#spans.set(kept.span.span_id, spanRowOf(kept, after, now));
    for (const kept of spans) this.#spans.set(kept.span.span_id, spanRowOf(kept, after, null));
    if (before && !before.isDeleted) this.#tally.add(before, -1);
    if (!after.isDeleted) this.#tally.add(after, 1);
    await gather(this.tracker, before, after);
    return after;
  }

  async #save(): Promise<void> {
    const { book } = this.turn;
    const reviews = [...this.#reviews.values()];
    const businesses: BusinessRow[] = [];
    for (const id of new Set(reviews.map(({ business_id }) => business_id)))
      if (id && !(await book.business(id))) businesses.push(businessRowOf(id));
    await book.save('businesses', businesses);
    await book.save('reviews', reviews);
    await book.save('review_spans', [...this.#spans.values()]);
    await this.#tally.save(book);
    await this.tracker.save();
  }
}
