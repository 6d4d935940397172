import type { BucketExport, ExtractRequest, StreamEvent, StreamFormat } from '../jobs/index.js';
import type {
  BucketExportOptions,
  ItemFilter,
  JobFilter,
  LogFilter,
  ResultFilter,
  Submission,
} from '../jobs/schema.js';
import type { Page } from '../scrape/index.js';
import type { ClientEvent, Item, Job, LogLine, StoredArtifact } from '../store/index.js';
import { followEvents, type StreamOptions } from './events.js';
import { Listing, type ListOptions } from './listing.js';
import { type Cancellable, path, type Transport } from './transport.js';

const FIRST_POLL_MS = 100;
const SLOWEST_POLL_MS = 2000;

type Untimed<Event> = Event extends unknown ? Omit<Event, 'at'> : never;

export type JobEvent<Result = Page> = Untimed<StreamEvent<Result>>;
export type FeedEvent = Untimed<ClientEvent>;

export type SubmitOptions = Cancellable & {
  /** The same request with the same key gives the same job. By default, a new one, which makes retries safe. */
  idempotencyKey?: string;
};

export class JobsClient {
  constructor(private readonly transport: Transport) {}

  /** Starts a job of any type that answers with a Job, and does not wait for it. */
  submit(type: string, request: object, options?: SubmitOptions): Promise<Job> {
    return submitTo(this.transport, path`/v1/${type}`, request, options);
  }

  /** Newest first. */
  list(filter: Omit<JobFilter, 'before'> & ListOptions = {}): Listing<Job> {
    return new Listing(this.transport, '/v1/jobs', filter);
  }

  get(id: string, options?: Cancellable): Promise<Job> {
    return this.transport.json('GET', path`/v1/jobs/${id}`, options);
  }

  /** Resolves once the job has ended, however it did. */
  async wait(id: string, { signal }: Cancellable = {}): Promise<Job> {
    for (let waitMs = FIRST_POLL_MS; ; waitMs = Math.min(SLOWEST_POLL_MS, waitMs * 1.3)) {
      const job = await this.get(id, { signal });
      if (job.finishedAt) return job;
      await this.transport.backOff(0, signal, waitMs);
    }
  }

  /** The job's events from its first, until `done`. A lost connection is mended, and no event is missed or repeated. */
  stream<Result = Page>(id: string, options: StreamOptions = {}): AsyncGenerator<JobEvent<Result>> {
    const isOver = async (): Promise<boolean> =>
      (await this.get(id, { signal: options.signal })).finishedAt !== null;
    return followEvents(this.transport, path`/v1/jobs/${id}/stream`, options, isOver);
  }

  /** The events of all the client's jobs, from now on and without end. An admin may name another `client`. */
  events(options: StreamOptions & { client?: string } = {}): AsyncGenerator<FeedEvent> {
    return followEvents(this.transport, '/v1/events', options);
  }

  /** The results so far, in the order in which they finished. */
  results<Result = Page>(id: string, filter?: ResultFilter & ListOptions): Listing<Result> {
    return new Listing(this.transport, path`/v1/jobs/${id}/results`, filter);
  }

  items(id: string, filter?: Omit<ItemFilter, 'after'> & ListOptions): Listing<Item> {
    return new Listing(this.transport, path`/v1/jobs/${id}/items`, filter);
  }

  logs(id: string, filter?: Omit<LogFilter, 'after'> & ListOptions): Listing<LogLine> {
    return new Listing(this.transport, path`/v1/jobs/${id}/logs`, filter);
  }

  artifacts(id: string, options?: ListOptions): Listing<StoredArtifact> {
    return new Listing(this.transport, path`/v1/jobs/${id}/artifacts`, options);
  }

  async artifact(id: string, seq: number, options?: Cancellable): Promise<Blob> {
    return (await this.transport.open('GET', path`/v1/jobs/${id}/artifacts/${seq}`, options)).blob();
  }

  /** Read the response's `body` to stream it, or its `text()` or `blob()`. */
  export(id: string, { signal, ...query }: Cancellable & { format?: StreamFormat } = {}): Promise<Response> {
    return this.transport.open('GET', path`/v1/jobs/${id}/export`, { query, signal });
  }

  /** An address that gives the export with no key for a minute, so that a browser can save it straight to disk. */
  async exportLink(
    id: string,
    { signal, ...body }: Cancellable & { format?: StreamFormat } = {},
  ): Promise<{ url: string; expiresAt: string }> {
    const { path: route, expiresAt } = await this.transport.json<{ path: string; expiresAt: string }>(
      'POST',
      path`/v1/jobs/${id}/export/link`,
      { body, signal },
    );
    return { url: this.transport.urlOf(route), expiresAt };
  }

  /** Writes the results so far to the server's bucket, and gives an address that downloads them with no key. */
  exportToBucket(
    id: string,
    { signal, ...body }: BucketExportOptions & Cancellable = {},
  ): Promise<BucketExport> {
    return this.transport.json('POST', path`/v1/jobs/${id}/export/bucket`, { body, signal });
  }

  /** Starts a job that extracts again from the pages which job `id` stored, and does not wait for it. */
  extract(
    id: string,
    { signal, idempotencyKey, ...body }: ExtractRequest & Submission & SubmitOptions,
  ): Promise<Job> {
    return submitTo(this.transport, path`/v1/jobs/${id}/extract`, body, { signal, idempotencyKey });
  }

  cancel(id: string, options?: Cancellable): Promise<Job> {
    return this.transport.json('DELETE', path`/v1/jobs/${id}`, options);
  }

  pause(id: string, options?: Cancellable): Promise<Job> {
    return this.transport.json('POST', path`/v1/jobs/${id}/pause`, options);
  }

  resume(id: string, options?: Cancellable): Promise<Job> {
    return this.transport.json('POST', path`/v1/jobs/${id}/resume`, options);
  }

  /** Redoes an ended job's failed items. */
  retry(id: string, options?: Cancellable): Promise<Job> {
    return this.transport.json('POST', path`/v1/jobs/${id}/retry`, options);
  }
}

/** A POST that is safe to send again. */
export function submitTo<T>(
  transport: Transport,
  route: string,
  body: object,
  { signal, idempotencyKey = crypto.getRandomValues(new Uint32Array(4)).join('-') }: SubmitOptions = {},
): Promise<T> {
  return transport.json('POST', route, { body, signal, headers: { 'idempotency-key': idempotencyKey } });
}
