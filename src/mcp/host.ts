import type { GannetError } from '../core/index.js';
import type { Jobs } from '../jobs/index.js';
import type { Job } from '../store/index.js';
import type { Scope } from '../store/schema.js';

/** What a transport gives the tools: whose jobs they are, and how one is started. */
export type Host = {
  jobs: Jobs;
  start(type: string, request: object): Promise<Job>;
  allows(scope: Scope): boolean;
  /** Reports an error that the operator should know of, and gives what the caller may see of any. */
  explain(error: unknown): GannetError;
  /** Tells this caller's calls from those of others with the same key. */
  session?: string;
  /** Aborts when nobody can wait any longer. Unlike a cancellation, it leaves the job running. */
  ended?: AbortSignal;
};
