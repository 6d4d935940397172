export type { ReviewBook } from './book.js';
export type {
  CategoryFigures,
  CodeFigures,
  IssueFigures,
  PeriodFigures,
  ReviewFigures,
  Stretch,
} from './figures.js';
export type { TimeRange } from './lists.js';
export type { ReviewShelf } from './shelf.js';
export {
  type BusinessRow,
  type Grain,
  type HistoryRow,
  type IssueRow,
  type LinkRow,
  type Period,
  REVIEW_COUNTERS,
  type ReviewCounters,
  type ReviewRow,
  type ReviewTotalRow,
  SPAN_COUNTERS,
  type SpanCounters,
  type SpanRow,
  type SpanTotalRow,
} from './tables.js';
