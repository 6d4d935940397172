// Over HTTP a cancellation is a request of its own, which may reach any process. So a job is labelled with its call.
import { setTimeout as sleep } from 'node:timers/promises';
import type { RequestId } from '@modelcontextprotocol/sdk/types.js';
import { GannetError } from '../core/index.js';
import type { Jobs } from '../jobs/index.js';
import type { Submission } from '../jobs/schema.js';
import { SECOND_LOOK_MS } from './limits.js';

/** In the order in which a job passes through them, so that it cannot slip between two looks. */
const OPEN_STATUSES = ['queued', 'processing', 'paused'] as const;

const JOBS_PER_LOOK = 100;

const labelOf = (session: string, id: RequestId): string => `${session}/${JSON.stringify(id)}`;

export function requesterOf(session: string | undefined, id: RequestId): Submission['requester'] {
  return { source: 'mcp', ...(session && { metadata: { call: labelOf(session, id) } }) };
}

export async function cancelCall(jobs: Jobs, session: string, id: RequestId): Promise<void> {
  const find = (): Promise<string | undefined> => openJobOf(jobs, labelOf(session, id));
  const jobId = (await find()) ?? (await sleep(SECOND_LOOK_MS).then(find));
  if (jobId) await cancelIfOpen(jobs, jobId);
}

/** A job may end by itself at any moment. */
export async function cancelIfOpen(jobs: Jobs, id: string): Promise<void> {
  try {
    await jobs.cancel(id);
  } catch (error) {
    if (!(error instanceof GannetError && error.code === 'conflict')) throw error;
  }
}

async function openJobOf(jobs: Jobs, label: string): Promise<string | undefined> {
  for (const status of OPEN_STATUSES) {
    let before: string | undefined;
    do {
      const open = await jobs.list({ client: jobs.caller.client, status, before, limit: JOBS_PER_LOOK });
      const job = open.find(({ requester }) => requester.metadata?.call === label);
      if (job) return job.id;
      before = open[JOBS_PER_LOOK - 1]?.id;
    } while (before);
  }
  return undefined;
}
