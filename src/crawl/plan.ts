/**
 * What a page inherits from the pages that led to it. Endless URL spaces are recognised from this
 * alone, so a task that is stored with its trail can be resumed by any worker.
 */
export type Trail = {
  /** Parameters that were found to hold a session id. */
  sessionParams?: string[];
  /** The filters that the previous page offered. */
  filters?: string[];
  /** The outlines of the last few different pages of a dated or numbered series. */
  outlines?: string[];
  /** How many pages in a row of that series had nothing new. */
  emptyRun?: number;
  /** How many pages in a row were copies of others. */
  copies?: number;
};

/** A URL that belongs to the crawl. */
export type Candidate = {
  url: string;
  key: string;
  depth: number;
  /** It may be part of an endless space, so it is fetched only when nothing else is left. */
  deferred: boolean;
  trail?: Trail;
};

export type SkipReason =
  'off_site' | 'excluded' | 'not_included' | 'not_a_page' | 'too_deep' | 'nofollow' | 'endless_space';

export type Skip = { url: string; key: string; reason: SkipReason; message: string };

export type Plan = { follow: Candidate[]; skipped: Skip[] };

/** The page whose links are being judged. `url` is where its redirects ended. */
export type Referrer = { url: string; depth: number; trail?: Trail; duplicate?: boolean };
