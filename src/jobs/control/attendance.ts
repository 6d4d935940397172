import { GannetError } from '../../core/index.js';
import type { Job, Store } from '../../store/index.js';

/** A caller waits this long for a worker to come, as when the only one is being restarted. */
const NO_WORKER_WAIT_MS = 5000;

/** Throws if the job has waited for a while, and there is no worker that could run it. */
export async function requireWorker({ leases, backlog, now }: Store, { id, createdAt }: Job): Promise<void> {
  if (now() - Date.parse(createdAt) < NO_WORKER_WAIT_MS || (await leases.serving()) > 0) return;
  if ((await backlog.openings([id])).length === 0) return;
  throw new GannetError(
    'worker_unavailable',
    `No worker is running, so job ${id} waits in the queue. Start one with "gannet worker", then fetch the job's results.`,
    { details: { jobId: id, retryAfterMs: NO_WORKER_WAIT_MS } },
  );
}
