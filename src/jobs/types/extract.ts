import { z } from 'zod';
import type { Source } from '../../content/index.js';
import { GannetError, parseInput } from '../../core/index.js';
import type { Fetched, Page } from '../../scrape/index.js';
import { scrapeOptionsSchema } from '../../scrape/schema.js';
import type { Store } from '../../store/index.js';
import type { JobPlan, JobType, RunningTask, TaskContext, TaskEnd } from '../engine/job-type.js';
import { ROWS_PER_READ, TASK_GRACE_MS } from '../limits.js';
import { withModel } from '../model/with-model.js';
import { unpack } from '../pages/packing.js';
import { endOfVisit, pageOfFailure, shownOptions } from '../pages/page-task.js';
import type { PageServices } from '../pages/visitor.js';
import { extractRequestSchema } from '../requests/extraction.js';
import { StoredPages } from '../requests/stored-pages.js';

const CONCURRENCY = 8;
const LISTING_DEADLINE_MS = 1_800_000;

const requestSchema = extractRequestSchema.extend({
  pages: z.instanceof(StoredPages, { error: 'start this from the job whose pages it reads.' }),
});

type Services = PageServices & { store: Store };
type Settings = Omit<z.output<typeof extractRequestSchema>, 'name' | 'priority'> & { jobId: string };

/** Converts and extracts again from the responses that another job stored. It fetches nothing. */
export default function extract(services: Services): JobType<Settings> {
  return withModel(services, {
    plan,
    open: (settings) => ({
      run: (task, context) =>
        task.kind === 'list'
          ? listPages(settings.jobId, services.store, context)
          : readAgain(task, settings, services, context),
      deadlineMs: ({ kind }) => (kind === 'list' ? LISTING_DEADLINE_MS : settings.timeoutMs) + TASK_GRACE_MS,
      readyInMs: () => 0,
      close: async () => undefined,
    }),
    failure: pageOfFailure,
  });
}

function plan(request: unknown): JobPlan<Settings> {
  const { name, priority, pages, ...options } = parseInput(requestSchema, request, 'extract options');
  const settings = { ...options, jobId: pages.jobId };
  return {
    name,
    priority,
    concurrency: CONCURRENCY,
    settings,
    shown: { ...shownOptions(options), jobId: pages.jobId },
    identity: settings,
    tasks: [{ kind: 'list', key: 'list', url: pages.jobId, host: '', depth: 0 }],
  };
}

async function listPages(
  jobId: string,
  { history }: Store,
  { discover, operation }: TaskContext,
): Promise<TaskEnd> {
  for (let after = 0; ; await operation.sleep(0)) {
    const rows = await history.results(jobId, { after, limit: ROWS_PER_READ }, 'ok');
    const tasks = rows.map(({ seq, result }) => {
      const { url } = result as Page;
      return { kind: 'page', key: String(seq), url, host: '', depth: 0, input: seq };
    });
    if (rows.length === 0 || !(await discover(tasks))) return { outcome: { status: 'done' } };
    after = rows.at(-1)?.seq ?? after;
  }
}

/** The stored response goes through the scraper as a hit in the cache, so the Page is made as any other is. */
async function readAgain(
  task: RunningTask,
  { jobId, ...options }: Settings,
  { store, scraper, readers }: Services,
  { operation }: TaskContext,
): Promise<TaskEnd> {
  const { fetched, source } = await storedResponse(store, jobId, Number(task.input));
  const settings = { ...scrapeOptionsSchema.parse({}), ...options, maxAgeMs: Infinity };
  const { page } = await scraper.scrape(new URL(task.url), settings, {
    signal: operation.signal,
    logger: operation.logger,
    cache: { get: async () => fetched, set: async () => undefined },
    read: async (response, signal) =>
      (await readers.read({ ...response, keepsSource: false }, signal)).reading,
  });
  return endOfVisit(task, { page, source });
}

async function storedResponse(
  { history, blobs }: Store,
  jobId: string,
  seq: number,
): Promise<{ fetched: Fetched; source: Uint8Array }> {
  const [row] = await history.results(jobId, { after: seq - 1, limit: 1 });
  const packed = row?.source && (await blobs.get(jobId, row.source));
  if (!packed) throw new GannetError('not_found', `Job ${jobId} no longer has this page. Scrape it again.`);
  const { engine, finalUrl, redirects = [], statusCode, fetchedAt } = row.result as Page;
  const { contentType, body } = await unpack<Source & { body: Uint8Array }>(packed);
  const fetched = { engine, finalUrl, redirects, statusCode, headers: {}, contentType, body, fetchedAt };
  return { fetched, source: packed };
}
