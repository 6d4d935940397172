import { withoutAuthor } from './anonymity.js';
import type { Draft } from './draft.js';
import { businessIdOf, contentKeyOf, isSigned, reviewIdOf } from './identity.js';
import { KNOWN_IN_A_ROW } from './limits.js';
import type { Business, Review, ReviewSource, ReviewsSettings, StopReason } from './schema.js';

export type BusinessFacts = {
  [Key in keyof Omit<Business, 'businessId' | 'scrapedAt'>]?: Business[Key] | undefined;
};

export type HarvestOptions = Pick<ReviewsSettings, 'omitAuthors' | 'businessId' | 'businessName'> & {
  maxReviews: number;
  /** The ids of those that are stored as they are. Without it, nothing stops a collection early. */
  unchanged?(businessId: string, reviews: Review[]): Promise<ReadonlySet<string>>;
  onGrowth?(harvest: Harvest): Promise<void>;
};

/** What has been read of one listing so far. It outlives whatever stops the reading. */
export class Harvest {
  source: ReviewSource | null = null;
  business: Business | null = null;
  readonly reviews: Review[] = [];
  stoppedBy: StopReason | undefined;
  /** The content key of each review, by its id. */
  readonly #contents = new Map<string, string>();
  readonly #repeats = new Map<string, number>();
  #knownInARow = 0;

  constructor(private readonly options: HarvestOptions) {}

  /** `key` is what the listing is known by. Facts that were read earlier stay. */
  describe(source: ReviewSource, key: string, facts: BusinessFacts): void {
    const { businessId = businessIdOf(key), businessName = null } = this.options;
    const blank = { placeId: null, url: null, address: null, category: null, phone: null, website: null };
    const unrated = { totalReviews: null, rating: null, ratingDistribution: null };
    const scrapedAt = new Date().toISOString();
    const business = this.business ?? { businessId, name: businessName, ...blank, ...unrated, scrapedAt };
    const lacking = Object.entries(facts).filter(
      ([name, value]) => value !== undefined && business[name as keyof Business] === null,
    );
    this.source = source;
    this.business = { ...business, ...Object.fromEntries(lacking) };
  }

  /** Takes in those that it lacks, and tells how many they were. */
  async add(drafts: readonly Draft[], { isNewestFirst = false } = {}): Promise<number> {
    const before = this.reviews.length;
    for (const draft of drafts) this.#take(draft);
    const fresh = this.reviews.slice(before);
    if (fresh.length === 0) return 0;
    if (isNewestFirst) await this.#stopAtKnown(fresh);
    await this.options.onGrowth?.(this);
    if (this.reviews.length === this.options.maxReviews && !this.isWhole && this.source !== 'file')
      this.stoppedBy ??= 'max_reviews';
    return fresh.length;
  }

  /** Whether it has as many as the listing counts. */
  get isWhole(): boolean {
    return this.reviews.length >= (this.business?.totalReviews ?? Infinity);
  }

  #take(draft: Draft): void {
    const content = contentKeyOf(draft);
    const reviewId = this.#idFor(draft, content);
    if (reviewId === undefined) return;
    if (this.reviews.length >= this.options.maxReviews) {
      this.stoppedBy ??= 'max_reviews';
      return;
    }
    this.#contents.set(reviewId, content);
    const review = { ...draft, reviewId };
    this.reviews.push(this.options.omitAuthors ? withoutAuthor(review) : review);
  }

  /** Undefined for a review that is here already. */
  #idFor(draft: Draft, content: string): string | undefined {
    const id = reviewIdOf(draft);
    if (!this.#contents.has(id)) return id;
    if (this.source === 'google_maps') return undefined;
    // Two rows that say only "Great" are two reviews. On a site, they are one that two pages show.
    if (this.source === 'file' && !draft.reviewId && !isSigned(draft)) return `${id}-${this.#countOf(id)}`;
    return this.#contents.get(id) === content || this.#contents.has(content) ? undefined : content;
  }

  #countOf(id: string): number {
    const count = (this.#repeats.get(id) ?? 1) + 1;
    this.#repeats.set(id, count);
    return count;
  }

  async #stopAtKnown(fresh: Review[]): Promise<void> {
    const known = this.business && (await this.options.unchanged?.(this.business.businessId, fresh));
    for (const { reviewId } of fresh) this.#knownInARow = known?.has(reviewId) ? this.#knownInARow + 1 : 0;
    if (this.#knownInARow >= KNOWN_IN_A_ROW) this.stoppedBy = 'known_reviews';
  }
}
