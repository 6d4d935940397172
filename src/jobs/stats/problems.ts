import type { Counters, Delivery, Job, Store, TotalsRange } from '../../store/index.js';
import { figuresOf } from './figures.js';
import {
  HIGH_ERROR_RATE,
  JOBS_TIMED,
  MAX_EXAMPLES,
  MAX_LABELS,
  MAX_PROBLEMS_LISTED,
  MIN_PAGES_RATED,
  MIN_SLOW_MS,
  SLOW_FACTOR,
  TROUBLED_JOBS_SEARCHED,
} from './limits.js';
import type { Figures } from './schema.js';

export type JobLink = Pick<Job, 'id' | 'client' | 'type' | 'status' | 'name' | 'url' | 'createdAt'>;

export type Problems = {
  /** By cause, commonest first. `jobs` are the latest in which it was met, while they are kept. */
  failures: { code: string; count: number; jobs: JobLink[] }[];
  slowJobs: (JobLink & { durationMs: number; expectedMs: number })[];
  /** All dead letters that are kept, whatever the period, and the newest of them. */
  webhooks: { dead: number; latest: Delivery[] };
  clients: { client: string; errorRate: number; pages: number; failedPages: number }[];
};

export async function problemsOf(store: Store, range: TotalsRange): Promise<Problems> {
  const rows = await store.totals.by(['client_id', 'type'], range);
  const dead = { client: range.client, status: 'dead' } as const;
  return {
    failures: await failuresOf(store, range),
    slowJobs: await slowJobsOf(store, range, figuresBy(rows, 'type')),
    webhooks: {
      dead: await store.deliveries.count(dead),
      latest: await store.deliveries.list({ ...dead, limit: MAX_PROBLEMS_LISTED }),
    },
    clients: failingClientsOf(figuresBy(rows, 'client_id')),
  };
}

async function failuresOf({ totals }: Store, range: TotalsRange): Promise<Problems['failures']> {
  const counts = new Map<string, number>();
  for (const { label, count } of await totals.labels('error', range, MAX_LABELS))
    counts.set(label, count + (counts.get(label) ?? 0));
  const troubled = await totals.troubledJobs(range, TROUBLED_JOBS_SEARCHED);
  const failures = [...counts].map(([code, count]) => {
    const jobs = troubled.filter(({ summary, error }) => summary.errors[code] || error?.code === code);
    return { code, count, jobs: jobs.slice(0, MAX_EXAMPLES).map(linkOf) };
  });
  return worst(failures, ({ count }) => count);
}

async function slowJobsOf(
  { totals }: Store,
  range: TotalsRange,
  usual: Map<string, Figures>,
): Promise<Problems['slowJobs']> {
  const slow = (await totals.longJobs(range, JOBS_TIMED, MIN_SLOW_MS)).flatMap((job) => {
    const msPerPage = usual.get(job.type)?.msPerPage;
    if (typeof msPerPage !== 'number' || !job.startedAt) return [];
    const durationMs = (job.finishedAt ? Date.parse(job.finishedAt) : Date.now()) - Date.parse(job.startedAt);
    const expectedMs = msPerPage * Math.max(1, job.completed + job.failed);
    return durationMs >= SLOW_FACTOR * expectedMs ? [{ ...linkOf(job), durationMs, expectedMs }] : [];
  });
  return worst(slow, ({ durationMs, expectedMs }) => durationMs - expectedMs);
}

function failingClientsOf(clients: Map<string, Figures>): Problems['clients'] {
  const failing = [...clients].flatMap(([client, { pages, failedPages }]) => {
    const errorRate = failedPages / (pages + failedPages);
    const isFailing = pages + failedPages >= MIN_PAGES_RATED && errorRate >= HIGH_ERROR_RATE;
    return isFailing ? [{ client, errorRate, pages, failedPages }] : [];
  });
  return worst(failing, ({ errorRate }) => errorRate);
}

function figuresBy<Key extends string>(
  rows: (Record<Key, string> & Counters)[],
  key: Key,
): Map<string, Figures> {
  const names = [...new Set(rows.map((row) => row[key]))];
  return new Map(names.map((name) => [name, figuresOf(rows.filter((row) => row[key] === name))]));
}

function worst<T>(entries: T[], weigh: (entry: T) => number): T[] {
  return entries.sort((a, b) => weigh(b) - weigh(a)).slice(0, MAX_PROBLEMS_LISTED);
}

function linkOf({ id, client, type, status, name, url, createdAt }: Job): JobLink {
  return { id, client, type, status, name, url, createdAt };
}
