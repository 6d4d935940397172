import type { Source } from '../content/index.js';
import { GannetError, parseInput } from '../core/index.js';
import type { FetchCache, Page } from '../scrape/index.js';
import type { Item, Job, JobEvent, LogLine, Store } from '../store/index.js';
import type { Engine, Enqueue } from './engine/engine.js';
import { allRows, followRows } from './engine/follow.js';
import type { ExportFormat } from './export/index.js';
import type { JobHost } from './host.js';
import { JobRun, type Started } from './job-run.js';
import type { EntryFilter, ItemFilter, JobFilter, PruneOptions, ResultFilter } from './schema.js';

/** Whose jobs the library and the CLI make. */
const LOCAL_CLIENT = 'local';

type Cancellable = { signal?: AbortSignal };

export type RunOptions = Cancellable & {
  /** Carry on the last run of the same request, if there is one, rather than start anew. */
  resume?: boolean;
};

const schemas = (): Promise<typeof import('./schema.js')> => import('./schema.js');

export const loadExporter = (): Promise<typeof import('./export/index.js')> => import('./export/index.js');

/** One client's jobs. Another client's job is `not_found`. */
export class Jobs {
  constructor(
    private readonly host: JobHost,
    private readonly client = LOCAL_CLIENT,
  ) {}

  /** Runs a job in this process. */
  start<Result = Page>(type: string, request: unknown, { resume, signal }: RunOptions = {}): JobRun<Result> {
    return new JobRun(
      this.#runAlone((engine) => engine.prepare(this.client, type, request, resume)),
      signal,
    );
  }

  /** Leaves a job for any worker that is serving. */
  async submit(type: string, request: unknown): Promise<Job> {
    const { engine } = await this.host.open();
    const enqueue = await engine.prepare(this.client, type, request);
    return this.#commanded(await enqueue());
  }

  /** Newest first. */
  async list(filter: JobFilter = {}): Promise<Job[]> {
    const checked = parseInput((await schemas()).jobFilterSchema, filter, 'job filter');
    const { engine } = await this.host.open();
    await engine.recover();
    return engine.context.store.jobs.list({ ...checked, client: this.client });
  }

  async get(id: string): Promise<Job> {
    const { engine } = await this.host.open();
    await engine.recover();
    return engine.context.store.jobs.get(String(id), this.client);
  }

  /** No more pages start, in whichever process runs it. */
  async pause(id: string): Promise<Job> {
    return this.#commanded(await (await this.#storeOf(id)).jobs.pause(id));
  }

  /** Carries on a paused job in this process. */
  resume<Result = Page>(id: string, { signal }: Cancellable = {}): Promise<JobRun<Result>> {
    return this.#runAgain(id, 'resume', signal);
  }

  /** Runs an ended job's failed items again in this process. */
  retry<Result = Page>(id: string, { signal }: Cancellable = {}): Promise<JobRun<Result>> {
    return this.#runAgain(id, 'retry', signal);
  }

  /** Resumes or retries a job for any worker that is serving. */
  async requeue(id: string, how: 'resume' | 'retry'): Promise<Job> {
    return this.#commanded(await (await this.#storeOf(id)).jobs[how](id));
  }

  /** Ends the job for good. Its finished pages stay. */
  async cancel(id: string): Promise<Job> {
    return this.#commanded(await (await this.#storeOf(id)).jobs.cancel(id));
  }

  /** The results so far, in the order in which they finished. */
  async *results<Result = Page>(id: string, filter: ResultFilter = {}): AsyncGenerator<Result> {
    const { status } = parseInput((await schemas()).resultFilterSchema, filter, 'result filter');
    const { history } = await this.#storeOf(id);
    for await (const { result } of allRows((range) => history.results(id, range, status)))
      yield result as Result;
  }

  /** The responses that the pages were made from, to `convert` again without fetching. */
  async *sources(id: string): AsyncGenerator<Source> {
    const { history, blobs } = await this.#storeOf(id);
    const { unpack } = await import('./pages/packing.js');
    for await (const { source } of allRows((range) => history.results(id, range, 'ok'))) {
      const packed = source && (await blobs.get(id, source));
      if (packed) yield unpack<Source>(packed);
    }
  }

  /** Every URL that the job has met, with the reason for each that failed or was skipped. */
  async *items(id: string, filter: ItemFilter = {}): AsyncGenerator<Item> {
    const { status, after } = parseInput((await schemas()).itemFilterSchema, filter, 'item filter');
    const { history } = await this.#storeOf(id);
    yield* allRows((range) => history.items(id, range, status), after);
  }

  async *logs(id: string, filter: EntryFilter = {}): AsyncGenerator<LogLine> {
    const { after } = parseInput((await schemas()).entryFilterSchema, filter, 'log filter');
    const { history } = await this.#storeOf(id);
    yield* allRows((range) => history.logs(id, range), after);
  }

  /** Replays the job's events, then waits for more until `done`, which is always the last. */
  async *events(id: string, { signal, ...filter }: EntryFilter & Cancellable = {}): AsyncGenerator<JobEvent> {
    const { after } = parseInput((await schemas()).entryFilterSchema, filter, 'event filter');
    const { history, jobs } = await this.#storeOf(id);
    const { notices } = (await this.host.open()).engine.context;
    const isOver = async (): Promise<boolean> => (await jobs.get(id)).finishedAt !== null;
    yield* followRows((range) => history.events(id, range), after, { notices, jobId: id, isOver, signal });
  }

  /** Writes the results so far. The path's ending chooses the format, unless `format` does. Returns how many. */
  async export(id: string, path: string, { format }: { format?: ExportFormat } = {}): Promise<number> {
    const { type } = await this.get(id);
    const { exportPages } = await loadExporter();
    const results = this.results(id, type === 'map' ? { status: 'ok' } : {});
    return (await exportPages(results, path, { format })).pages;
  }

  /** Removes the jobs and cached fetches that have lain untouched for that long. Returns how many jobs. */
  async prune(options: PruneOptions = {}): Promise<number> {
    const { olderThanDays } = parseInput((await schemas()).pruneOptionsSchema, options, 'prune options');
    const { engine } = await this.host.open();
    if (olderThanDays === undefined && engine.retentionDays === 0) {
      throw new GannetError(
        'invalid_request',
        'Jobs are set to be kept for ever. Say how old a job must be to go.',
      );
    }
    return engine.prune(olderThanDays ?? engine.retentionDays, this.client);
  }

  /** This client's fetch cache. */
  async cache(): Promise<FetchCache> {
    const { engine, cacheOf } = await this.host.open();
    await engine.tidy();
    return cacheOf(this.client);
  }

  async #storeOf(id: string): Promise<Store> {
    const { store } = (await this.host.open()).engine.context;
    await store.jobs.get(String(id), this.client);
    return store;
  }

  async #commanded(job: Job): Promise<Job> {
    (await this.host.open()).engine.context.notices.commanded(job.id);
    return job;
  }

  async #runAlone(prepare: (engine: Engine) => Promise<Enqueue>): Promise<Started> {
    const { engine } = await this.host.openForWork();
    return { context: engine.context, ...(await engine.runAlone(await prepare(engine))) };
  }

  async #runAgain<Result>(
    id: string,
    how: 'resume' | 'retry',
    signal?: AbortSignal,
  ): Promise<JobRun<Result>> {
    const { jobs } = await this.#storeOf(id);
    const started = await this.#runAlone(async (engine) => {
      await engine.checkRunnable(id);
      return (ownerId) => jobs[how](id, ownerId);
    });
    return new JobRun(Promise.resolve(started), signal);
  }
}
