import type {
  Definition,
  ScraperChanges,
  ScraperRequest,
  ScraperRun,
  Submission,
  Traffic,
  VersionRequest,
} from '../jobs/schema.js';
import type { Page } from '../scrape/index.js';
import type { Job, Scraper, ScraperVersion } from '../store/index.js';
import { type JobsClient, type SubmitOptions, submitTo } from './jobs.js';
import { Listing, type ListOptions } from './listing.js';
import { RemoteRun } from './remote-run.js';
import { type Cancellable, path, type Transport } from './transport.js';

/** An admin key may name another client's scraper. */
type Owned = Cancellable & { client?: string };

/** A result, with the version that gave it. */
export type Stamped<Result> = Result & { scraper: NonNullable<Job['scraper']> };

/** Each change resolves to the scraper as it then is. */
export class ScrapersClient {
  constructor(
    private readonly transport: Transport,
    private readonly jobs: JobsClient,
  ) {}

  create(body: ScraperRequest, options?: Cancellable): Promise<Scraper> {
    return this.transport.json('POST', '/v1/scrapers', { ...options, body });
  }

  /** The built-in ones are among them, with no `client`. */
  list(filter?: ListOptions & Owned): Listing<Scraper> {
    return new Listing(this.transport, '/v1/scrapers', filter);
  }

  get(name: string, options?: Owned): Promise<Scraper> {
    return this.#call('GET', path`${name}`, options);
  }

  update(name: string, changes: ScraperChanges, options?: Owned): Promise<Scraper> {
    return this.#call('PATCH', path`${name}`, options, changes);
  }

  delete(name: string, options?: Owned): Promise<Scraper> {
    return this.#call('DELETE', path`${name}`, options);
  }

  /** Starts a job on `url` or `urls`. Iterate over it for each result, or await its `outcome()` for the one. */
  run<Result = Page>(
    name: string,
    { signal, idempotencyKey, ...body }: ScraperRun & Submission & SubmitOptions = {},
  ): RemoteRun<Stamped<Result>> {
    const job = submitTo<Job>(this.transport, path`/v1/scrapers/${name}/run`, body, {
      signal,
      idempotencyKey,
    });
    return new RemoteRun(this.jobs, job, signal);
  }

  addVersion(name: string, request: VersionRequest, options?: Owned): Promise<Scraper> {
    return this.#call('POST', path`${name}/versions`, options, request);
  }

  /** The version with its flow or recipe. */
  version(name: string, version: string, options?: Owned): Promise<ScraperVersion & Definition> {
    return this.#call('GET', path`${name}/versions/${version}`, options);
  }

  setTraffic(name: string, version: string, traffic: Traffic, options?: Owned): Promise<Scraper> {
    return this.#call('PATCH', path`${name}/versions/${version}`, options, traffic);
  }

  /** By default to stable, which deprecates the stable version before it. */
  promote(
    name: string,
    version: string,
    { to, ...options }: Owned & { to?: 'beta' | 'stable' } = {},
  ): Promise<Scraper> {
    return this.#call('POST', path`${name}/versions/${version}/promote`, options, { to });
  }

  deprecate(name: string, version: string, options?: Owned): Promise<Scraper> {
    return this.#call('POST', path`${name}/versions/${version}/deprecate`, options);
  }

  deleteVersion(name: string, version: string, options?: Owned): Promise<Scraper> {
    return this.#call('DELETE', path`${name}/versions/${version}`, options);
  }

  #call<T>(method: string, rest: string, { signal, ...query }: Owned = {}, body?: object): Promise<T> {
    return this.transport.json(method, `/v1/scrapers/${rest}`, { query, body, signal });
  }
}
