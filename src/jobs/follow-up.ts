import { GannetError } from '../core/index.js';
import { hasEnded, type Job, type Store } from '../store/index.js';
import type { EngineContext } from './engine/context.js';
import { settleRun } from './schedules/settling.js';
import { tendScraper } from './scrapers/mending.js';

/** A follow-up whose process has died is taken up again after this long. Two at once do no harm. */
const LEASE_MS = 15_000;

/** Lets the scraper and the schedule of one ended job learn from it. Returns whether there was one. */
export async function followUp({ store, notices }: EngineContext, stopping: AbortSignal): Promise<boolean> {
  const claim = await store.followUps.claim(LEASE_MS);
  if (!claim) return false;
  const job = await jobIfKept(store, claim.jobId);
  // A job that is being retried will be noted again when it ends.
  if (job && hasEnded(job.status)) {
    await settleRun(store, job, stopping);
    if (stopping.aborted) return false;
    await tendScraper(store, job);
  }
  await store.followUps.finish(claim);
  notices.progressed(claim.jobId);
  return true;
}

async function jobIfKept(store: Store, id: string): Promise<Job | undefined> {
  try {
    return await store.jobs.get(id);
  } catch (error) {
    if (error instanceof GannetError && error.code === 'not_found') return undefined;
    throw error;
  }
}
