// A job keeps what its Firecrawl request asked to see, so that any process can show its results that way.
import { GannetError } from '../../core/index.js';
import type { Submission } from '../../jobs/schema.js';
import type { Job } from '../../store/index.js';
import type { Format } from './schema.js';

const SOURCE = 'firecrawl';

export type Kind = 'scrape' | 'crawl' | 'batch_scrape' | 'map' | 'extract';

/** What a model may be asked about a page. */
export type Topic = 'json' | 'summary' | 'tracked';

export type View = {
  formats: Format['type'][];
  topics: Topic[];
  attributes?: { selector: string; attribute: string }[];
  tracking?: { modes: ('git-diff' | 'json')[]; tag?: string };
  showSources?: boolean;
  /** Sent back with each event. */
  webhookMetadata?: Record<string, unknown>;
  /** About the options that Gannet lacks. */
  warnings: string[];
};

/** The request of one of Gannet's jobs, and how to show what comes of it. */
export type Translation = { options: Record<string, unknown>; view: View };

export type ViewedJob = Job & { kind: Kind; view: View };

export function requesterOf(kind: Kind, view: View): Submission['requester'] {
  return { source: SOURCE, purpose: kind, metadata: { view } };
}

export function isOfKind({ requester }: Job, kinds: readonly Kind[]): boolean {
  const { source, purpose, metadata } = requester;
  return source === SOURCE && kinds.some((kind) => kind === purpose) && metadata?.view !== undefined;
}

export function viewed(job: Job, ...kinds: Kind[]): ViewedJob {
  if (!isOfKind(job, kinds))
    throw new GannetError('not_found', `Job ${job.id} was not started here. Read it at /v1/jobs/${job.id}.`);
  return { ...job, kind: job.requester.purpose as Kind, view: job.requester.metadata?.view as View };
}

/** Firecrawl has room for one warning. */
export function warningOf(warnings: readonly (string | false | undefined)[]): string | undefined {
  return [...new Set(warnings.filter(Boolean))].join(' ') || undefined;
}

/** The warnings whose condition holds. */
export function warningsIf(conditions: Record<string, unknown>): string[] {
  return Object.keys(conditions).filter((warning) => conditions[warning]);
}
