// Times, JSON and flags are held as in `../tables.ts`. A `record` is JSON that only `reviews/` reads; the
// columns beside it are what rows are found and sorted by. An empty `business_id` is no business.

/** Every change to a client's reviews first locks this row. */
export type BookRow = { client_id: string; last_seq: number; last_issue: number; last_fix: number };

export type BusinessRow = { id: string; name: string; record: string };

export type ReviewRow = {
  id: string;
  seq: number;
  business_id: string;
  source: string;
  /** What a collection knows it by, and what it held when last collected. */
  source_key: string | null;
  fingerprint: string | null;
  written_at: number;
  /** The first moment at which it can have been written. Null where nothing is known. */
  earliest_at: number | null;
  span_count: number;
  deleted_at: number | null;
  record: string;
};

export type SpanRow = Pick<
  ReviewRow,
  'id' | 'seq' | 'business_id' | 'written_at' | 'deleted_at' | 'record'
> & {
  review_id: string;
  code: string;
  valence: string;
  intensity: string;
  comparative: string;
  /** Made by the classifier and untouched since, so that classifying again may replace it. */
  is_automatic: number;
};

export type IssueRow = {
  id: string;
  business_id: string;
  subcode: string;
  /** The entity by which complaints find it. Null once none should. */
  entity: string | null;
  state: string;
  owner_team: string;
  priority: number;
  created_at: number;
  /** From its creation to its standing resolution. */
  resolution_ms: number | null;
  /** When time alone will next change it. */
  due_at: number | null;
  record: string;
};

export type LinkRow = { span_id: string; issue_id: string; link_type: string };

export type HistoryRow = { issue_id: string; seq: number; record: string };

export type Grain = 'day' | 'week' | 'month';

/** `start` counts days since 1970. Here an empty `business_id` stands for all of the client's reviews. */
export type Period = { business_id: string; grain: Grain; start: number };

export const REVIEW_COUNTERS = [
  'reviews',
  'stars_1',
  'stars_2',
  'stars_3',
  'stars_4',
  'stars_5',
  'rating_thousandths',
  'positive',
  'negative',
  'neutral',
  'mixed',
  'replied',
] as const;
export type ReviewCounters = Record<(typeof REVIEW_COUNTERS)[number], number>;

/** `reviews` counts a review once in each category and valence. `scored` spans have a confidence. */
export const SPAN_COUNTERS = [
  'spans',
  'reviews',
  'intensity',
  'critical',
  'scored',
  'confidence_thousandths',
  'better',
  'worse',
  'same',
] as const;
export type SpanCounters = Record<(typeof SPAN_COUNTERS)[number], number>;

export type ReviewTotalRow = Period & ReviewCounters;
export type SpanTotalRow = Period & { category: string; valence: string; code: string } & SpanCounters;

export type ClientRows = {
  businesses: BusinessRow;
  reviews: ReviewRow;
  review_spans: SpanRow;
  issues: IssueRow;
  issue_spans: LinkRow;
  issue_history: HistoryRow;
  review_totals: ReviewTotalRow;
  span_totals: SpanTotalRow;
};

export type ReviewTables = { review_books: BookRow } & {
  [Name in keyof ClientRows]: ClientRows[Name] & { client_id: string };
};
