import type { UsageReport } from '../access/index.js';
import type { UsageFilter } from '../access/schema.js';
import type { Generation, Research } from '../agent/index.js';
import type { Learning } from '../extract/index.js';
import type { DiscoveryReport } from '../flow/index.js';
import type {
  DiscoverRequest,
  ExtractRequest,
  FlowRequest,
  GenerateRequest,
  Health,
  LearnRequest,
  LearnResult,
  MapEntry,
  ResearchRequest,
  RowResult,
} from '../jobs/index.js';
import type { BatchRequest, CrawlRequest, MapRequest, ScrapeRequest, Submission } from '../jobs/schema.js';
import type { ReviewCollection, ReviewsRequest } from '../reviews/schema.js';
import type { Page } from '../scrape/index.js';
import type { ApiKey, Client, Job } from '../store/index.js';
import { AdminClient } from './admin.js';
import { GannetClientError } from './errors.js';
import type { StreamOptions } from './events.js';
import { type JobEvent, JobsClient, type SubmitOptions, submitTo } from './jobs.js';
import { ProxiesClient } from './proxies.js';
import { endedEarly, RemoteRun } from './remote-run.js';
import { SchedulesClient } from './schedules.js';
import { ScrapersClient } from './scrapers.js';
import { SessionsClient } from './sessions.js';
import { StatsClient } from './stats.js';
import { type Cancellable, type ClientOptions, Transport } from './transport.js';
import { type WithUploads, withEncodedUploads } from './uploads.js';
import { UrtClient } from './urt.js';
import { WebhooksClient } from './webhooks.js';

/** A job type's request without what the method takes as arguments, and with what every job takes. */
export type JobOptions<Request, Given extends keyof Request = never> = Omit<Request, Given> &
  Submission &
  SubmitOptions;

export type RunOptions = WithUploads<JobOptions<FlowRequest, 'flow' | 'variables' | 'rows' | 'local'>>;

export type HealthReport = Pick<Health, 'status'> & Partial<Pick<Health, 'checks'>> & { version: string };

/** The library's verbs, done by a server. It needs only `fetch`, so it works in a browser too. */
export class GannetClient {
  readonly jobs: JobsClient;
  readonly webhooks: WebhooksClient;
  readonly scrapers: ScrapersClient;
  readonly schedules: SchedulesClient;
  readonly stats: StatsClient;
  readonly sessions: SessionsClient;
  readonly proxies: ProxiesClient;
  readonly admin: AdminClient;
  readonly urt: UrtClient;
  /** For routes that have no method here. */
  readonly transport: Transport;

  constructor(options: ClientOptions) {
    this.transport = new Transport(options);
    this.jobs = new JobsClient(this.transport);
    this.webhooks = new WebhooksClient(this.transport);
    this.scrapers = new ScrapersClient(this.transport, this.jobs);
    this.schedules = new SchedulesClient(this.transport);
    this.stats = new StatsClient(this.transport);
    this.sessions = new SessionsClient(this.transport);
    this.proxies = new ProxiesClient(this.transport);
    this.urt = new UrtClient(this.transport);
    this.admin = new AdminClient(this.transport);
  }

  /** Gives a Page, also when the page failed. */
  scrape(url: string, options: WithUploads<JobOptions<ScrapeRequest, 'url'>> = {}): Promise<Page> {
    return this.#ask('/v1/scrape', { ...withEncodedUploads(options), url });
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

  /** Runs a flow or form instructions. Gives a result, also when the run failed. */
  run(flow: object, variables?: FlowRequest['variables'], options: RunOptions = {}): Promise<RowResult> {
    return this.start<RowResult>('flow', { ...withEncodedUploads(options), flow, variables }).outcome();
  }

  /** Starts a job that runs a flow once for each row. Iterate over it for each result. */
  runRows(
    flow: object,
    rows: FlowRequest['rows'],
    options: RunOptions & Pick<FlowRequest, 'variables'> = {},
  ): RemoteRun<RowResult> {
    return this.start('flow', { ...withEncodedUploads(options), flow, rows });
  }

  /** Lists a page's fields, buttons and links, and can draft instructions for its form. Rejects if it fails to load. */
  discover(url: string, options: JobOptions<DiscoverRequest, 'url'> = {}): Promise<DiscoveryReport> {
    return this.#ask('/v1/discover', { ...options, url });
  }

  /** Has a model write a flow, and runs it, which may submit forms. Gives a result, also when no draft worked. */
  generate(url: string, options: JobOptions<GenerateRequest, 'url'>): Promise<Generation> {
    return this.start<Generation>('generate', { ...options, url }).outcome();
  }

  /** Fills one JSON Schema from these pages and those that they lead to. Gives a result, also when that failed. */
  research(urls: string | string[], options: JobOptions<ResearchRequest, 'urls'>): Promise<Research> {
    return this.start<Research>('research', { ...options, urls: [urls].flat() }).outcome();
  }

  /** Collects the reviews of a listing, or of a file's content. Gives a result, also when that failed. */
  reviews(
    subject: string | NonNullable<ReviewsRequest['file']>,
    options: JobOptions<ReviewsRequest, 'url' | 'urls' | 'file'> = {},
  ): Promise<ReviewCollection> {
    const named = typeof subject === 'string' ? { url: subject } : { file: subject };
    return this.start<ReviewCollection>('reviews', { ...options, ...named }).outcome();
  }

  /** Learns a recipe from one to five pages and the values wanted from each. */
  async learn(
    examples: NonNullable<LearnRequest['examples' | 'urls']>,
    options: JobOptions<LearnRequest, 'examples' | 'urls'> = {},
  ): Promise<Learning> {
    const pages = typeof examples[0] === 'string' ? { urls: examples } : { examples };
    const result = await this.start<LearnResult>('learn', { ...options, ...pages }).outcome();
    if (result.status === 'failed') throw new GannetClientError(result.error.code, result.error.message);
    return { recipe: result.recipe, report: result.report };
  }

  /** Starts a job that extracts again from the pages which the job `id` stored, and fetches nothing. */
  extract(id: string, options: JobOptions<ExtractRequest>): RemoteRun<Page> {
    return new RemoteRun(this.jobs, this.jobs.extract(id, options), options.signal);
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

  /** The address of the demo site, which is null unless the server was started with `--demo`. */
  demo(options?: Cancellable): Promise<{ url: string | null }> {
    return this.transport.json('GET', '/v1/demo', options);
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
