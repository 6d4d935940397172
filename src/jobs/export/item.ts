import type { ErrorInfo } from '../../core/index.js';
import type { Page } from '../../scrape/index.js';

/** A Page, the little that `map` knows of one, or the result of a flow. */
export type ExportItem = Partial<Omit<Page, 'status'>> & {
  url: string;
  row?: number;
  status?: string;
  error?: ErrorInfo;
  title?: string | null;
  description?: string | null;
};

export type Items = AsyncIterable<ExportItem> | Iterable<ExportItem>;
