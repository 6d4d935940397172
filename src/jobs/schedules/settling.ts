// What becomes of a run once its job has ended.
import { setImmediate as yieldToOthers } from 'node:timers/promises';
import { GannetError, isRecord } from '../../core/index.js';
import {
  hasEnded,
  type Job,
  type OpenRun,
  type PageChange,
  type ScheduleRun,
  type Snapshot,
  type Store,
} from '../../store/index.js';
import { type EngineContext, tabulatorOf } from '../engine/context.js';
import { contentOf, differences } from './difference.js';

const PAGES_PER_STEP = 50;

/** What one page adds to its run. `isLost` marks a page that was read last time, and could not be now. */
type Finding = { snapshot?: Snapshot; change?: PageChange; isLost?: boolean };

/** Compares the job's run with the one before, and closes it. If it is cut short, it can be done again. */
export async function settleRun(context: EngineContext, job: Job, stopping?: AbortSignal): Promise<void> {
  const { store } = context;
  if (!job.scheduleId) return;
  const run = await store.comparisons.openRun(job.scheduleId, job.id);
  if (run) {
    const status = job.status === 'completed' || job.status === 'failed' ? job.status : 'cancelled';
    const isCompared = run.settings.trackChanges && status !== 'cancelled';
    for await (const findings of isCompared ? compare(context, run, job) : []) {
      const snapshots = findings.flatMap(({ snapshot }) => snapshot ?? []);
      const changes = findings.flatMap(({ change }) => change ?? []);
      if (stopping?.aborted || !(await store.comparisons.save(run, snapshots, changes))) return;
      await yieldToOthers();
    }
    await store.comparisons.settle(run, status, isCompared);
  }
  await store.comparisons.dropStale(job.scheduleId);
}

/** Settles the run now if its job has ended or been removed, rather than wait for a worker to. */
export async function settleIfOver(
  context: EngineContext,
  { id, scheduleId, jobId, status }: ScheduleRun,
): Promise<void> {
  if (status !== 'running' || jobId === null) return;
  const { store } = context;
  const job = await jobIfKept(store, jobId);
  if (!job) await store.comparisons.settle({ scheduleId, runId: id }, 'cancelled', false);
  else if (hasEnded(job.status)) await settleRun(context, job);
}

export async function jobIfKept(store: Store, id: string): Promise<Job | undefined> {
  try {
    return await store.jobs.get(id);
  } catch (error) {
    if (error instanceof GannetError && error.code === 'not_found') return undefined;
    throw error;
  }
}

/** Each step must be saved before the next is asked for. */
async function* compare(context: EngineContext, run: OpenRun, job: Job): AsyncGenerator<Finding[]> {
  const { history, comparisons } = context.store;
  const tabulate = await tabulatorOf(context, job.type);
  // A run that failed, met its page limit or lost a page may just not have reached the pages that it lacks.
  let isWhole = job.status === 'completed' && !job.summary.skips.max_pages;
  for (let after = 0; ; ) {
    const rows = await history.results(job.id, { after, limit: PAGES_PER_STEP });
    if (rows.length === 0) break;
    after = rows.at(-1)?.seq ?? after;
    const results = rows
      .map(({ result }) => tabulate(result))
      .map((result) => (isRecord(result) ? result : { data: result }));
    const urlOf = ({ url }: Record<string, unknown>): string => String(url ?? job.url ?? '');
    const earlier = await comparisons.earlier(run, results.map(urlOf));
    const findings = results.map((result) =>
      findingOf(urlOf(result), result, earlier.get(urlOf(result)), run.settings.ignore),
    );
    isWhole &&= !findings.some(({ isLost }) => isLost);
    yield findings;
  }
  for (let after: string | undefined; ; ) {
    const unseen = await comparisons.unseen(run, after, PAGES_PER_STEP);
    if (unseen.length === 0) break;
    after = unseen.at(-1)?.url;
    yield unseen.map((page) => (isWhole ? gone(page) : carried(page)));
  }
}

function findingOf(
  url: string,
  result: Record<string, unknown>,
  earlier: Snapshot | undefined,
  ignore: string[],
): Finding {
  if (isRecord(result.error)) {
    if (!earlier) return {};
    return result.error.code === 'not_found'
      ? gone(earlier)
      : { ...carried(earlier), isLost: !earlier.isCarried };
  }
  const content = JSON.stringify(contentOf(result));
  const snapshot = { url, content, isCarried: false };
  if (!earlier) return { snapshot, change: { url, kind: 'new', fields: [] } };
  const fields =
    earlier.content === content ? [] : differences(JSON.parse(earlier.content), JSON.parse(content), ignore);
  return { snapshot, change: fields.length > 0 ? { url, kind: 'changed', fields } : undefined };
}

const gone = ({ url }: Snapshot): Finding => ({ change: { url, kind: 'gone', fields: [] } });

const carried = (page: Snapshot): Finding => ({ snapshot: { ...page, isCarried: true } });
