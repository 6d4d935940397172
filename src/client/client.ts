import type { UsageReport } from '../access/index.js';
import type { UsageFilter } from '../access/schema.js';
import type { Health, MapEntry } from '../jobs/index.js';
import type { BatchRequest, CrawlRequest, MapRequest, ScrapeRequest, Submission } from '../jobs/schema.js';
import type { Page } from '../scrape/index.js';
import type { ApiKey, Client, Job } from '../store/index.js';
import { AdminClient } from './admin.js';
import type { StreamOptions } from './events.js';
import { type JobEvent, JobsClient, type SubmitOptions, submitTo } from './jobs.js';
import { endedEarly, RemoteRun } from './remote-run.js';
import { type Cancellable, type ClientOptions, Transport } from './transport.js';

/** A job type's request without what the method takes as arguments, and with what every job takes. */
export type JobOptions<Request, Given extends keyof Request = never> = Omit<Request, Given> &
  Submission &
  SubmitOptions;

export type HealthReport = Pick<Health, 'status'> & Partial<Pick<Health, 'checks'>> & { version: string };

/** The library's verbs, done by a server. It needs only `fetch`, so it works in a browser too. */
export class GannetClient {
  readonly jobs: JobsClient;
  readonly admin: AdminClient;
  /** For routes that have no method here. */
  readonly transport: Transport;

  constructor(options: ClientOptions) {
    this.transport = new Transport(options);
    this.jobs = new JobsClient(this.transport);
    this.admin = new AdminClient(this.transport);
  }

  /** Gives a Page, also when the page failed. */
  scrape(url: string, options: JobOptions<ScrapeRequest, 'url'> = {}): Promise<Page> {
    return this.#ask('/v1/scrape', { ...options, url });
  }

  /** Starts a job that scrapes the pages of a site. Iterate over it for each Page, failed ones included. */
  crawl(url: string, options: JobOptions<CrawlRequest, 'url'> = {}): RemoteRun<Page> {
    return this.start('crawl', { ...options, url });
  }

  /** Starts a job that scrapes a list of URLs. Iterate over it for each Page, in the order they finish. */
  batch(urls: BatchRequest['urls'], options: JobOptions<BatchRequest, 'urls'> = {}): RemoteRun<Page> {
    return this.start('batch', { ...options, urls });
  }

  /** A site's URLs, with title and description. Rejects if the start page fails. */
  async map(url: string, options: JobOptions<MapRequest, 'url'> = {}): Promise<MapEntry[]> {
    const job = await this.start('map', { ...options, url }).finished();
    if (job.status !== 'completed') throw endedEarly(job);
    return this.jobs.results<MapEntry>(job.id, { status: 'ok', limit: 1000, signal: options.signal }).all();
  }

  /** Starts a job of any type. */
  start<Result = Page>(
    type: string,
    { signal, idempotencyKey, ...request }: SubmitOptions & Record<string, unknown>,
  ): RemoteRun<Result> {
    return new RemoteRun(this.jobs, this.jobs.submit(type, request, { signal, idempotencyKey }), signal);
  }

  /** Resolves once the job has ended, however it did. */
  wait(id: string, options?: Cancellable): Promise<Job> {
    return this.jobs.wait(id, options);
  }

  /** The job's events from its first, until `done`. */
  stream<Result = Page>(id: string, options?: StreamOptions): AsyncGenerator<JobEvent<Result>> {
    return this.jobs.stream(id, options);
  }

  /** The key in use, and its client's limits. */
  me(options?: Cancellable): Promise<{ key: ApiKey; client: Client }> {
    return this.transport.json('GET', '/v1/me', options);
  }

  usage({ signal, ...query }: UsageFilter & Cancellable = {}): Promise<UsageReport> {
    return this.transport.json('GET', '/v1/usage', { query, signal });
  }

  /** `checks` is there for an admin key. Rejects while the server is down. */
  health(options?: Cancellable): Promise<HealthReport> {
    return this.transport.json('GET', '/health', options);
  }

  #ask<T>(
    route: string,
    { signal, idempotencyKey, ...body }: SubmitOptions & Record<string, unknown>,
  ): Promise<T> {
    return submitTo(this.transport, route, body, { signal, idempotencyKey });
  }
}
