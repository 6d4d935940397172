import type { Page } from '../../scrape/index.js';

/** A Page, or the little that `map` knows of one. */
export type ExportItem = Partial<Page> & { url: string; title?: string | null; description?: string | null };

export type Items = AsyncIterable<ExportItem> | Iterable<ExportItem>;
