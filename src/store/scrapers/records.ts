import type { ScraperKind, Variant } from '../schema.js';

export type ScraperVersion = {
  version: string;
  kind: ScraperKind;
  variant: Variant;
  /** Its share of the runs that pin nothing. The stable version has what the others leave. */
  trafficPercent: number;
  /** It gets no traffic from jobs of a lower priority. */
  minPriority: number;
  /** For a recipe that Gannet mended: the version that had drifted, and the job in which it did. */
  mendedFrom: { version: string; jobId: string } | null;
  /** Null for a built-in scraper. */
  createdAt: string | null;
  deprecatedAt: string | null;
};

export type Scraper = {
  name: string;
  /** Null for a built-in scraper. */
  client: string | null;
  description: string | null;
  autoPromote: boolean;
  canaryPercent: number;
  /** Oldest first. Exactly one is stable and not deprecated. */
  versions: ScraperVersion[];
};
