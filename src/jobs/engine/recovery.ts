import { GannetError } from '../../core/index.js';
import { MAX_CRASHES, type Orphan, type Outcome, type Report } from '../../store/index.js';
import { type EngineContext, typeNamed } from './context.js';
import type { JobType } from './job-type.js';

/** A worker that is unsure what it has claimed, since the database failed to answer. */
export type Doubt = { workerId: string; holds(task: Orphan): boolean };

/** Takes back the tasks of workers that are gone, and pauses the jobs that only they could run. */
export async function recover(context: EngineContext, doubt?: Doubt): Promise<void> {
  const { store, notices } = context;
  const { tasks, jobs } = await store.leases.abandoned(doubt?.workerId);
  const orphans = tasks.filter((task) => !doubt?.holds(task));
  for (const jobId of new Set(orphans.map((task) => task.jobId))) {
    const reports = orphans.filter((task) => task.jobId === jobId).map((task) => reportOn(context, task));
    await store.jobs.commit(jobId, await Promise.all(reports));
    notices.commanded(jobId);
  }
  for (const { id, ownerId } of jobs) await store.jobs.disown(id, ownerId);
}

export function failureOf(type: JobType, url: string, cause: GannetError): Outcome {
  const error = cause.toJSON();
  const fatal = typeof type.hasOneResult === 'function' ? type.hasOneResult(url) : type.hasOneResult;
  return { status: 'failed', error, result: type.failure(url, error), fatal };
}

export function interruption(): GannetError {
  return new GannetError(
    'interrupted',
    'The worker stopped while running its steps, which may already have submitted something. Check whether they did, and retry it if not.',
  );
}

async function reportOn(context: EngineContext, task: Orphan): Promise<Report> {
  const cause = whyNotAgain(task);
  if (cause) return { task, outcome: failureOf(await typeNamed(context, task.jobType), task.url, cause) };
  const message = 'Queued again, as its worker stopped.';
  return {
    task,
    outcome: { status: 'queued', blame: 'crashes' },
    logs: [{ level: 'info', category: 'worker', message, fields: { url: task.url } }],
  };
}

function whyNotAgain({ repeatable, crashes }: Orphan): GannetError | undefined {
  if (!repeatable) return interruption();
  if (crashes + 1 < MAX_CRASHES) return undefined;
  return new GannetError(
    'interrupted',
    `Its worker stopped ${MAX_CRASHES} times while on this page, which may be the cause. Retry it if that was chance.`,
  );
}
