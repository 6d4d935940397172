// What a collection gives, whichever its source.
import type { ErrorInfo, Warning } from '../../core/index.js';
import type { DatePrecision } from '../../extract/schema.js';
import type { Usage } from '../../model/schema.js';
import type { ClassificationStatus } from '../classify/schema.js';
import type { Span } from '../records/schema.js';

export const REVIEW_SOURCES = ['google_maps', 'page', 'file'] as const;

export type ReviewSource = (typeof REVIEW_SOURCES)[number];

export type Business = {
  /** The same in every collection of this listing. The review store knows the business by it. */
  businessId: string;
  name: string | null;
  /** Google's `ChIJ…`, or else the listing's feature id. */
  placeId: string | null;
  url: string | null;
  address: string | null;
  category: string | null;
  phone: string | null;
  website: string | null;
  /** As the listing states it, which may be more than were collected. */
  totalReviews: number | null;
  rating: number | null;
  /** The number of reviews by stars, from "1" to "5". */
  ratingDistribution: Record<string, number> | null;
  scrapedAt: string;
};

export type Author = {
  name: string | null;
  profileUrl: string | null;
  isLocalGuide: boolean | null;
  reviewCount: number | null;
  photoCount: number | null;
};

export type OwnerResponse = {
  text: string;
  respondedAt: string | null;
  respondedAtPrecision: DatePrecision | null;
};

export type Review = {
  /** The source's own, or else made from the author, the date and the text. Unique within its business. */
  reviewId: string;
  author: Author;
  /** Out of 5, whatever the source's scale. */
  rating: number | null;
  title: string | null;
  /** Null where the review is only a rating. */
  text: string | null;
  language: string | null;
  /** A time in UTC. From "3 months ago" it is an estimate, which differs from one collection to the next. */
  publishedAt: string | null;
  /** The unit within which `publishedAt` is right. */
  publishedAtPrecision: DatePrecision | null;
  photos: { url: string; caption: string | null }[];
  ownerResponse: OwnerResponse | null;
  /** Ratings of single aspects, by the source's name for each. */
  subRatings: Record<string, number> | null;
  metadata: {
    /** What it was read from: a listing's cards or the JSON behind them, schema.org markup, or a file's rows. */
    source: 'dom' | 'json' | 'markup' | 'file';
    extractedAt: string;
    /** The date as the source wrote it, where that was relative or could not be read. */
    publishedText?: string;
    /** The source cut the text short, and it could not be expanded. */
    isTruncated?: true;
  };
};

export type ReviewChange = 'new' | 'edited' | 'unchanged';

/** A review, and what the client's review store made of it. */
export type CollectedReview = Review & {
  /** Its id under `/urt/v1/reviews`. */
  id: string;
  change: ReviewChange;
  /** With `classify`. */
  spans?: Span[];
  classification?: ClassificationStatus;
};

/** Why a collection went no further. `stalled` is a list that brought no more, though its listing counts more. */
export type StopReason =
  | 'end'
  | 'known_reviews'
  | 'max_reviews'
  | 'max_pages'
  | 'stalled'
  | 'limited_view'
  | 'sign_in_wall'
  | 'rate_limit'
  | 'timeout'
  | 'error';

/** One listing's or file's reviews. It is `partial` where there are more than were read, and a warning says why. */
export type ReviewCollection = {
  /** The listing's address, or the file's name. */
  url: string;
  /** Null if nothing was read. */
  source: ReviewSource | null;
  stoppedBy: StopReason;
  reviews: CollectedReview[];
  /** Of all that were read, also where `onlyNew` leaves some out of `reviews`. */
  counts: Record<ReviewChange, number>;
  warnings: Warning[];
  /** Present if a model classified them. */
  usage?: Usage;
} & (
  | { status: 'completed' | 'partial'; business: Business; error?: undefined }
  | { status: 'failed'; business: Business | null; error: ErrorInfo }
);
