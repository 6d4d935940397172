import { hasEnded } from '../../store/index.js';
import type { EngineContext } from '../engine/context.js';
import { jobIfKept, settleRun } from '../schedules/settling.js';
import { tendScraper } from '../scrapers/mending.js';

/** A follow-up whose process has died is taken up again after this long. Two at once do no harm. */
const LEASE_MS = 15_000;

/** Lets the scraper and the schedule of one ended job learn from it. Returns whether there was one. */
export async function followUp(context: EngineContext, stopping: AbortSignal): Promise<boolean> {
  const { store, notices } = context;
  const claim = await store.followUps.claim(LEASE_MS);
  if (!claim) return false;
  const job = await jobIfKept(store, claim.jobId);
  // A job that is being retried will be noted again when it ends.
  if (job && hasEnded(job.status)) {
    await settleRun(context, job, stopping);
    if (stopping.aborted) return false;
    await tendScraper(store, job);
  }
  await store.followUps.finish(claim);
  notices.progressed(claim.jobId, true);
  return true;
}
