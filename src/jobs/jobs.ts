import type { Source } from '../content/index.js';
import { DAY_MS, type ErrorInfo, GannetError, parseInput } from '../core/index.js';
import type { FetchCache, Page } from '../scrape/index.js';
import type {
  ClientEvent,
  Item,
  Job,
  JobEvent,
  LogLine,
  Progress,
  Store,
  StoredArtifact,
  StoredResult,
} from '../store/index.js';
import { requireWorker } from './attendance.js';
import { type Caller, LOCAL_CALLER, type Origin } from './caller.js';
import type { Engine, Enqueue } from './engine/engine.js';
import { allRows, followRows } from './engine/follow.js';
import type { BucketExport, ExportFormat, StreamFormat } from './export/index.js';
import { exportedResults } from './exported.js';
import type { JobHost } from './host.js';
import { JobRun, type Started } from './job-run.js';
import type { Schedules } from './schedules/schedules.js';
import type {
  BucketExportOptions,
  EntryFilter,
  ItemFilter,
  JobFilter,
  LogFilter,
  PruneOptions,
  ResultFilter,
} from './schema.js';
import type { Scrapers } from './scrapers/scrapers.js';
import type { Stats } from './stats/stats.js';
import { StoredPages } from './stored-pages.js';
import type { WebhookFormat } from './webhooks/formats.js';
import type { Webhooks } from './webhooks/webhooks.js';

type Cancellable = { signal?: AbortSignal };

type Waiting = Cancellable & {
  /** Throws `worker_unavailable`, rather than wait for ever, if no worker is there to run the job. */
  needsWorker?: boolean;
};

export type RunOptions = Cancellable & {
  /** Carry on the last run of the same request, if there is one, rather than start anew. */
  resume?: boolean;
};

/** A job's event with its result. That of an `error` is gone once the item has been retried. */
export type StreamEvent<Result = Page> = { seq: number; at: string } & (
  | { type: 'progress' | 'done'; data: Progress }
  | { type: 'page'; data: Result }
  | { type: 'error'; data: { url: string; error: ErrorInfo; result?: Result } }
);

/** The events of all of a client's jobs. `last` is the `seq` of the newest so far. */
export type Feed = { last: number; follow(after: number, signal: AbortSignal): AsyncGenerator<ClientEvent> };

const schemas = (): Promise<typeof import('./schema.js')> => import('./schema.js');

export const loadExporter = (): Promise<typeof import('./export/index.js')> => import('./export/index.js');

/** One client's jobs. Another client's job is `not_found`, except to an admin. */
export class Jobs {
  constructor(
    private readonly host: JobHost,
    readonly caller: Caller = LOCAL_CALLER,
  ) {}

  /** Runs a job in this process. */
  start<Result = Page>(type: string, request: unknown, { resume, signal }: RunOptions = {}): JobRun<Result> {
    return new JobRun(
      this.#runAlone((engine) => engine.prepare(this.caller, type, request, { resume })),
      signal,
    );
  }

  /** Leaves a job for any worker that is serving. Throws if the client's quota or queue has no room. */
  async submit(type: string, request: unknown, origin: Origin = {}): Promise<Job> {
    const { engine } = await this.host.open();
    const enqueue = await engine.prepare(this.caller, type, request, origin);
    return this.#commanded(await enqueue());
  }

  /** Newest first. */
  async list(filter: JobFilter = {}): Promise<Job[]> {
    const { from, to, ...checked } = parseInput((await schemas()).jobFilterSchema, filter, 'job filter');
    const { client = this.#onlyClient } = checked;
    if (client !== (this.#onlyClient ?? client)) return [];
    return (await this.#currentStore()).jobs.list({
      ...checked,
      client,
      from: from === undefined ? undefined : Date.parse(from),
      to: to === undefined ? undefined : Date.parse(to) + (to.includes('T') ? 1 : DAY_MS),
    });
  }

  async get(id: string): Promise<Job> {
    return (await this.#currentStore()).jobs.get(String(id), this.#onlyClient);
  }

  /** Waits for a job to end. */
  async wait(id: string, { signal, needsWorker }: Waiting = {}): Promise<Job> {
    for await (const _event of this.events(id, { signal, needsWorker }));
    signal?.throwIfAborted();
    return this.get(id);
  }

  /** Waits for a job that has one result, such as a scrape, and gives that. Throws if it ends without. */
  async outcome<Result = Page>(id: string, options: Cancellable = {}): Promise<Result> {
    const { error } = await this.wait(id, { ...options, needsWorker: this.caller !== LOCAL_CALLER });
    for await (const result of this.results<Result>(id)) return result;
    throw error
      ? new GannetError(error.code, error.message)
      : new GannetError('conflict', `Job ${id} was cancelled.`);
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
    const checked = parseInput((await schemas()).resultFilterSchema, filter, 'result filter');
    for await (const { result } of this.numberedResults(id, checked)) yield result as Result;
  }

  /** The same, each with the `seq` to carry on after. */
  async *numberedResults(
    id: string,
    { after, status, ...search }: ResultFilter & EntryFilter,
  ): AsyncGenerator<StoredResult> {
    const { history } = await this.#storeOf(id);
    yield* allRows((range) => history.results(id, { ...range, ...search }, status), after);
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

  /** What a job of the type `extract` takes as `pages`, to read this job's stored responses again. */
  async storedPages(id: string): Promise<StoredPages> {
    const [first] = await (await this.#storeOf(id)).history.results(id, { after: 0, limit: 1 }, 'ok');
    if (first?.source) return new StoredPages(id);
    throw new GannetError(
      'conflict',
      `Job ${id} has stored no pages. Name a scrape, batch or crawl that has some.`,
    );
  }

  /** Every URL that the job has met, with the reason for each that failed or was skipped. */
  async *items(id: string, filter: ItemFilter = {}): AsyncGenerator<Item> {
    const { status, after, ...search } = parseInput(
      (await schemas()).itemFilterSchema,
      filter,
      'item filter',
    );
    const { history } = await this.#storeOf(id);
    yield* allRows((range) => history.items(id, { ...range, ...search }, status), after);
  }

  async *logs(id: string, filter: LogFilter = {}): AsyncGenerator<LogLine> {
    const { after, ...search } = parseInput((await schemas()).logFilterSchema, filter, 'log filter');
    const { history } = await this.#storeOf(id);
    yield* allRows((range) => history.logs(id, { ...range, ...search }), after);
  }

  /** Replays the job's events, then waits for more until `done`, which is always the last. */
  async *events(
    id: string,
    { signal, needsWorker, ...filter }: EntryFilter & Waiting = {},
  ): AsyncGenerator<JobEvent> {
    const { after } = parseInput((await schemas()).entryFilterSchema, filter, 'event filter');
    const store = await this.#storeOf(id);
    const { history, jobs } = store;
    const { notices } = (await this.host.open()).engine.context;
    const isOver = async (): Promise<boolean> => {
      const job = await jobs.get(id);
      if (needsWorker) await requireWorker(store, job);
      return job.finishedAt !== null;
    };
    yield* followRows((range) => history.events(id, range), after, { notices, jobId: id, isOver, signal });
  }

  /** As `events`, with each result in its event. */
  async *stream<Result = Page>(
    id: string,
    options: EntryFilter & Cancellable = {},
  ): AsyncGenerator<StreamEvent<Result>> {
    const { history } = await this.#storeOf(id);
    for await (const event of this.events(id, options)) {
      const hasResult = event.type === 'page' || event.type === 'error';
      const [next] = hasResult ? await history.results(id, { after: event.seq - 1, limit: 1 }) : [];
      const result = next?.seq === event.seq ? (next.result as Result) : undefined;
      if (event.type === 'error') yield { ...event, data: { ...event.data, result } };
      else if (event.type !== 'page') yield event;
      else if (result !== undefined) yield { ...event, data: result };
    }
  }

  async feed(): Promise<Feed> {
    const { store, notices } = (await this.host.open()).engine.context;
    const { client } = this.caller;
    return {
      last: await store.clientEvents.last(client),
      follow: (after, signal) =>
        followRows((range) => store.clientEvents.read(client, range), after, {
          notices,
          isOver: async () => false,
          signal,
        }),
    };
  }

  /** The files that a server's job made. */
  async *artifacts(id: string, { after }: EntryFilter = {}): AsyncGenerator<StoredArtifact> {
    const { artifacts } = await this.#storeOf(id);
    yield* allRows((range) => artifacts.list(id, range), after);
  }

  async artifact(id: string, seq: number): Promise<StoredArtifact & { bytes: Uint8Array }> {
    return (await this.#storeOf(id)).artifacts.get(id, seq);
  }

  /** The results so far as a file's contents, made as fast as they are read. */
  async encode(id: string, format: StreamFormat): Promise<AsyncIterable<string | Buffer>> {
    const { encode } = await loadExporter();
    return encode(await this.#exported(id, format === 'csv'), format);
  }

  /** Writes the results so far. The path's ending chooses the format, unless `format` does. Returns how many. */
  async export(id: string, path: string, { format }: { format?: ExportFormat } = {}): Promise<number> {
    const { exportPages } = await loadExporter();
    const results = await this.#exported(id, format ? format === 'csv' : /\.csv$/i.test(path));
    return (await exportPages(results, path, { format })).pages;
  }

  /** Writes the results so far to the bucket, and gives an address that downloads them with no key. */
  async exportToBucket(id: string, options: BucketExportOptions = {}): Promise<BucketExport> {
    const settings = parseInput((await schemas()).bucketExportOptionsSchema, options, 'export options');
    const { exportToBucket } = await loadExporter();
    return exportToBucket(await this.#storeOf(id), id, await this.encode(id, settings.format), settings);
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
    return engine.prune(olderThanDays ?? engine.retentionDays, this.caller.client);
  }

  /** This client's fetch cache. */
  async cache(): Promise<FetchCache> {
    const { engine, cacheOf } = await this.host.open();
    await engine.tidy();
    return cacheOf(this.caller.client);
  }

  async webhooks(): Promise<Webhooks> {
    const { Webhooks } = await import('./webhooks/webhooks.js');
    return new Webhooks((await this.host.open()).engine.context, this.caller);
  }

  /** Lets this process send the webhooks, of any client, that were submitted with this `webhookFormat`. */
  async addWebhookFormat(name: string, format: WebhookFormat): Promise<void> {
    (await this.host.open()).engine.context.webhookFormats.set(name, format);
  }

  async scrapers(): Promise<Scrapers> {
    const { Scrapers } = await import('./scrapers/scrapers.js');
    return new Scrapers((await this.host.open()).engine.context, this.caller);
  }

  async schedules(): Promise<Schedules> {
    const { Schedules } = await import('./schedules/schedules.js');
    return new Schedules((await this.host.open()).engine, this.caller);
  }

  async stats(): Promise<Stats> {
    const { Stats } = await import('./stats/stats.js');
    return new Stats(await this.#currentStore(), this.caller);
  }

  get #onlyClient(): string | undefined {
    return this.caller.isAdmin ? undefined : this.caller.client;
  }

  async #exported(id: string, isTable: boolean): Promise<ReturnType<typeof exportedResults>> {
    return exportedResults((await this.host.open()).engine.context, await this.get(id), isTable);
  }

  /** A local job's process may have died with no worker about to notice. */
  async #currentStore(): Promise<Store> {
    const { engine } = await this.host.open();
    if (this.caller === LOCAL_CALLER) await engine.recover();
    return engine.context.store;
  }

  async #storeOf(id: string): Promise<Store> {
    const { store } = (await this.host.open()).engine.context;
    await store.jobs.get(String(id), this.#onlyClient);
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
