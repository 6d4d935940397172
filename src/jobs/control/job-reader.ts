import type { Source } from '../../content/index.js';
import { DAY_MS, type ErrorInfo, GannetError, parseInput } from '../../core/index.js';
import type { Page } from '../../scrape/index.js';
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
} from '../../store/index.js';
import { type Caller, LOCAL_CALLER } from '../caller.js';
import { allRows, followRows } from '../engine/follow.js';
import type { BucketExport, ExportFormat, StreamFormat } from '../export/index.js';
import type { JobHost } from '../host.js';
import type {
  BucketExportOptions,
  EntryFilter,
  ItemFilter,
  JobFilter,
  LogFilter,
  ResultFilter,
} from '../schema.js';
import { requireWorker } from './attendance.js';
import { exportedResults } from './exported.js';

export type Cancellable = { signal?: AbortSignal };

type Waiting = Cancellable & {
  /** Throws `worker_unavailable`, rather than wait for ever, if no worker is there to run the job. */
  needsWorker?: boolean;
};

/** A job's event with its result. That of an `error` is gone once the item has been retried. */
export type StreamEvent<Result = Page> = { seq: number; at: string } & (
  | { type: 'progress' | 'done'; data: Progress }
  | { type: 'page'; data: Result }
  | { type: 'error'; data: { url: string; error: ErrorInfo; result?: Result } }
);

/** The events of all of a client's jobs. `last` is the `seq` of the newest so far. */
export type Feed = { last: number; follow(after: number, signal: AbortSignal): AsyncGenerator<ClientEvent> };

const schemas = (): Promise<typeof import('../schema.js')> => import('../schema.js');

export const loadExporter = (): Promise<typeof import('../export/index.js')> => import('../export/index.js');

/** What one client's jobs have made and done. Another client's job is `not_found`, except to an admin. */
export class JobReader {
  constructor(
    protected readonly host: JobHost,
    readonly caller: Caller = LOCAL_CALLER,
  ) {}

  /** Newest first. */
  async list(filter: JobFilter = {}): Promise<Job[]> {
    const { from, to, ...checked } = parseInput((await schemas()).jobFilterSchema, filter, 'job filter');
    const { client = this.#onlyClient } = checked;
    if (client !== (this.#onlyClient ?? client)) return [];
    return (await this.currentStore()).jobs.list({
      ...checked,
      client,
      from: from === undefined ? undefined : Date.parse(from),
      to: to === undefined ? undefined : Date.parse(to) + (to.includes('T') ? 1 : DAY_MS),
    });
  }

  async get(id: string): Promise<Job> {
    return (await this.currentStore()).jobs.get(String(id), this.#onlyClient);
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
    const { history } = await this.storeOf(id);
    yield* allRows((range) => history.results(id, { ...range, ...search }, status), after);
  }

  /** The responses that the pages were made from, to `convert` again without fetching. */
  async *sources(id: string): AsyncGenerator<Source> {
    const { history, blobs } = await this.storeOf(id);
    const { unpack } = await import('../pages/packing.js');
    for await (const { source } of allRows((range) => history.results(id, range, 'ok'))) {
      const packed = source && (await blobs.get(id, source));
      if (packed) yield unpack<Source>(packed);
    }
  }

  /** Every URL that the job has met, with the reason for each that failed or was skipped. */
  async *items(id: string, filter: ItemFilter = {}): AsyncGenerator<Item> {
    const { status, after, ...search } = parseInput(
      (await schemas()).itemFilterSchema,
      filter,
      'item filter',
    );
    const { history } = await this.storeOf(id);
    yield* allRows((range) => history.items(id, { ...range, ...search }, status), after);
  }

  async *logs(id: string, filter: LogFilter = {}): AsyncGenerator<LogLine> {
    const { after, ...search } = parseInput((await schemas()).logFilterSchema, filter, 'log filter');
    const { history } = await this.storeOf(id);
    yield* allRows((range) => history.logs(id, { ...range, ...search }), after);
  }

  /** Replays the job's events, then waits for more until `done`, which is always the last. */
  async *events(
    id: string,
    { signal, needsWorker, ...filter }: EntryFilter & Waiting = {},
  ): AsyncGenerator<JobEvent> {
    const { after } = parseInput((await schemas()).entryFilterSchema, filter, 'event filter');
    const store = await this.storeOf(id);
    const { history, jobs } = store;
    const { notices } = await this.host.context();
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
    const { history } = await this.storeOf(id);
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
    const { store, notices } = await this.host.context();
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
    const { artifacts } = await this.storeOf(id);
    yield* allRows((range) => artifacts.list(id, range), after);
  }

  async artifact(id: string, seq: number): Promise<StoredArtifact & { bytes: Uint8Array }> {
    return (await this.storeOf(id)).artifacts.get(id, seq);
  }

  /** The results so far as a file's contents, made as fast as they are read. */
  async encode(id: string, format: StreamFormat): Promise<AsyncIterable<string | Buffer>> {
    const { encode } = await loadExporter();
    return encode(await this.#exported(id, format), format);
  }

  /** Writes the results so far. The path's ending chooses the format, unless `format` does. Returns how many. */
  async export(id: string, path: string, { format }: { format?: ExportFormat } = {}): Promise<number> {
    const { exportFormatOf, exportPages } = await loadExporter();
    const results = await this.#exported(id, format ?? exportFormatOf(path));
    return (await exportPages(results, path, { format })).pages;
  }

  /** Writes the results so far to the bucket, and gives an address that downloads them with no key. */
  async exportToBucket(id: string, options: BucketExportOptions = {}): Promise<BucketExport> {
    const settings = parseInput((await schemas()).bucketExportOptionsSchema, options, 'export options');
    const { exportToBucket } = await loadExporter();
    return exportToBucket(await this.storeOf(id), id, await this.encode(id, settings.format), settings);
  }

  get #onlyClient(): string | undefined {
    return this.caller.isAdmin ? undefined : this.caller.client;
  }

  async #exported(id: string, format: ExportFormat): Promise<ReturnType<typeof exportedResults>> {
    return exportedResults(await this.host.context(), await this.get(id), format === 'csv');
  }

  /** A local job's process may have died with no worker about to notice. */
  protected async currentStore(): Promise<Store> {
    const { engine } = await this.host.open();
    if (this.caller === LOCAL_CALLER) await engine.recover();
    return engine.context.store;
  }

  protected async storeOf(id: string): Promise<Store> {
    const store = await this.host.store();
    await store.jobs.get(String(id), this.#onlyClient);
    return store;
  }
}
