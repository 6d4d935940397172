import { Access, Sessions } from './access/index.js';
import type { Generation, Research } from './agent/index.js';
import type { PoolStats } from './browser/index.js';
import { signInByHand } from './challenge/index.js';
import { loginOptionsSchema } from './challenge/schema.js';
import { GannetError, Operation, parseInput } from './core/index.js';
import type { Learning } from './extract/index.js';
import type { ExamplePage, Extracted } from './extract/schema.js';
import type { AnswerCache, DiscoverOptions, DiscoveryReport, FlowResult } from './flow/index.js';
import { localRunOptionsSchema } from './flow/schema.js';
import {
  type Caller,
  type FlowRequest,
  type Health,
  healthOf,
  type JobRun,
  Jobs,
  type MapEntry,
  mapEntriesOf,
  type RowResult,
  type Shift,
  soleResultOf,
} from './jobs/index.js';
import type { BatchRequest } from './jobs/schema.js';
import type { Usage } from './model/schema.js';
import { Proxies, parseUrl } from './net/index.js';
import type {
  BatchOptions,
  Cancellable,
  CrawlOptions,
  FlowOptions,
  GannetOptions,
  GenerateOptions,
  LearnOptions,
  LoginOptions,
  MapOptions,
  ResearchOptions,
  RowsOptions,
} from './options.js';
import { assemble, checkFitForStrangers, type Parts } from './parts.js';
import type { ReviewDesk } from './reviews/index.js';
import type { ReviewCollection, ReviewsOptions } from './reviews/schema.js';
import { learnByModel, learnFromPages, ModelUse, type Page } from './scrape/index.js';
import { modelSpecOf, type ScrapeOptions, scrapeOptionsSchema, type Typed } from './scrape/schema.js';
import type { Load, SessionSummary } from './store/index.js';
import { LOCAL_CLIENT } from './store/schema.js';

/** The library's verbs. The engine's heavy parts start when a call first needs them. */
export class Gannet {
  /** Lists, controls, exports and prunes the jobs in the data folder. */
  readonly jobs: Jobs;
  /** The clients and keys of a server on this data folder. */
  readonly access: Access;
  /** Lists, tests, rotates and cleans the pool of proxies. */
  readonly proxies: Proxies;
  /** Lists, imports, changes and deletes the saved sessions. */
  readonly sessions: Sessions;
  readonly #parts: Parts;
  /** The database opens only once a description needs the model. */
  readonly #answers: AnswerCache = {
    get: async (key) => (await this.jobs.cache()).answers?.get(key),
    set: async (key, answer) => (await this.jobs.cache()).answers?.set(key, answer),
  };

  constructor(options: GannetOptions = {}) {
    this.#parts = assemble(options);
    const { jobHost, routing, http } = this.#parts;
    this.jobs = new Jobs(jobHost);
    this.access = new Access(jobHost);
    this.proxies = new Proxies(routing, http);
    this.sessions = this.sessionsOf({ client: LOCAL_CLIENT });
  }

  /** Gives a Page, also when the page failed. Rejects only for a bad URL or bad options. */
  async scrape<Data = unknown>(
    url: string,
    { signal, ...options }: ScrapeOptions & Typed<Data> & Cancellable = {},
  ): Promise<Page<Extracted<Data>>> {
    const settings = parseInput(scrapeOptionsSchema, options, 'options');
    await this.#parts.models.refuseForbidden(modelSpecOf(settings)?.model);
    const cache = settings.maxAgeMs === undefined ? undefined : await this.jobs.cache();
    const files = { local: this.#parts.allowsLocalFiles ? {} : undefined };
    if (settings.actions) await (await import('./flow/index.js')).checkActions(settings.actions, { files });
    const { page } = await this.#parts.scraper.scrape(parseUrl(url), settings, {
      signal,
      cache,
      files,
      answers: this.#answers,
    });
    return page as Page<Extracted<Data>>;
  }

  /** Runs a flow or form instructions. Gives a result, also when the run failed; rejects only for bad input. */
  async run(
    flow: unknown,
    variables: Record<string, unknown> = {},
    { signal, uploads, onStep, ...options }: FlowOptions = {},
  ): Promise<FlowResult> {
    const settings = parseInput(localRunOptionsSchema, options, 'options');
    const { parseFlow, runFlow } = await import('./flow/index.js');
    const checked = parseFlow(flow, variables, settings);
    const { routing, logger, models, challenges } = this.#parts;
    const files = { local: this.#parts.allowsLocalFiles, uploads };
    return runFlow(checked, settings, {
      pool: await this.#parts.browsers.get(),
      routing,
      challenges,
      logger,
      signal,
      onStep,
      files,
      advisor: new ModelUse(models),
      answers: this.#answers,
    });
  }

  /** Starts a job that runs a flow once for each row. Iterate over it for each result. */
  runRows(
    flow: FlowRequest['flow'],
    rows: NonNullable<FlowRequest['rows']>,
    { signal, resume, ...options }: RowsOptions = {},
  ): JobRun<RowResult> {
    return this.jobs.start('flow', { ...options, flow, rows }, { signal, resume });
  }

  /** Opens a window for a person to sign in, and saves that as a session. Rejects if nobody did. */
  async login(url: string, { signal, onOpen, done, ...options }: LoginOptions): Promise<SessionSummary> {
    const { timeoutMs, ...settings } = parseInput(loginOptionsSchema, options, 'options');
    const { routing, logger, challenges } = this.#parts;
    const target = parseUrl(url);
    const obstacle = await challenges.windowObstacle();
    if (obstacle) throw new GannetError('browser_unavailable', obstacle);
    const login = { ...settings, url: target, channel: await routing.open(target, settings), onOpen, done };
    await Operation.run({ timeoutMs, signal, logger }, async (operation) =>
      signInByHand(await this.#parts.browsers.get(), login, operation),
    );
    return this.sessions.get(settings.session);
  }

  /** Has a model write a flow, and runs it, which may submit forms. Gives a result, also when no draft worked. */
  async generate(url: string, { signal, onProgress, ...options }: GenerateOptions): Promise<Generation> {
    return soleResultOf(this.jobs, 'generate', { ...options, url }, { signal, onProgress });
  }

  /** Fills one schema from these pages and those that they lead to. Gives a result, also when that failed. */
  async research(
    urls: string | string[],
    { signal, onProgress, ...options }: ResearchOptions,
  ): Promise<Research> {
    return soleResultOf(this.jobs, 'research', { ...options, urls: [urls].flat() }, { signal, onProgress });
  }

  /** Collects the reviews of a listing or a file. Gives a result, also when that failed; rejects only for bad input. */
  async reviews(
    urlOrFile: string,
    { signal, onProgress, ...options }: ReviewsOptions = {},
  ): Promise<ReviewCollection> {
    const subject = await (await import('./reviews/index.js')).subjectOf(
      urlOrFile,
      this.#parts.allowsLocalFiles,
    );
    return soleResultOf(this.jobs, 'reviews', { ...options, ...subject }, { signal, onProgress });
  }

  /** Lists a page's fields, buttons and links, and can draft instructions for its form. Rejects if it fails to load. */
  async discover(
    url: string,
    { signal, ...options }: DiscoverOptions & Cancellable = {},
  ): Promise<DiscoveryReport> {
    const { discover, discoverOptionsSchema } = await import('./flow/index.js');
    const { timeoutMs, ...settings } = parseInput(discoverOptionsSchema, options, 'options');
    const { routing, logger, challenges } = this.#parts;
    const target = parseUrl(url);
    return Operation.run({ timeoutMs, signal, logger }, async (operation) => {
      const channel = await routing.open(target, settings);
      return discover(
        await this.#parts.browsers.get(),
        { url: target, channel, challenges },
        settings,
        operation,
      );
    });
  }

  /** Starts a job that scrapes the pages of a site. Iterate over it for each Page, failed ones included. */
  crawl<Data = unknown>(
    url: string,
    { signal, resume, ...options }: CrawlOptions & Typed<Data> = {},
  ): JobRun<Page<Extracted<Data>>> {
    return this.jobs.start('crawl', { ...options, url }, { signal, resume });
  }

  /** Starts a job that scrapes a list of URLs. Iterate over it for each Page, in the order they finish. */
  batch<Data = unknown>(
    urls: BatchRequest['urls'],
    { signal, resume, ...options }: BatchOptions & Typed<Data> = {},
  ): JobRun<Page<Extracted<Data>>> {
    return this.jobs.start('batch', { ...options, urls }, { signal, resume });
  }

  /** A site's URLs, with title and description. Rejects if the start page fails. */
  async map(url: string, { signal, resume, ...options }: MapOptions = {}): Promise<MapEntry[]> {
    return mapEntriesOf(this.jobs.start('map', { ...options, url }, { signal, resume }));
  }

  /**
   * Learns a recipe from one to five pages: from the values wanted from each, or from URLs and what a model
   * reads there for a `schema` or `prompt`. The report says how well it fits them.
   */
  async learn(
    examples: string[] | ExamplePage[] | { examples: ExamplePage[] },
    { signal, baseDir = '.', schema, prompt, model, ...options }: LearnOptions = {},
  ): Promise<Learning & { usage?: Usage }> {
    const settings = parseInput(scrapeOptionsSchema, options, 'options');
    const cache = settings.maxAgeMs === undefined ? undefined : await this.jobs.cache();
    const access = {
      scrape: (url: URL) => this.#parts.scraper.scrape(url, settings, { signal, cache }),
      baseDir: this.#parts.allowsLocalFiles ? baseDir : undefined,
    };
    const namesUrls = Array.isArray(examples) && typeof examples[0] === 'string';
    if (!namesUrls && !(schema ?? prompt ?? model)) return learnFromPages(examples, access);
    const { models, logger } = this.#parts;
    const lesson = { urls: examples, schema, prompt, model };
    return learnByModel(lesson, access, { models, logger, signal, timeoutMs: settings.timeoutMs });
  }

  /**
   * The reviews that are kept, with their spans, issues and analytics, in the shapes of the URT API. By
   * default, those of the library and the CLI. `actor` is who an issue's history names for changes.
   */
  async urt({ client = LOCAL_CLIENT, actor }: { client?: string; actor?: string } = {}): Promise<ReviewDesk> {
    const { jobHost, models } = this.#parts;
    const [{ openDesk }, store] = await Promise.all([import('./reviews/index.js'), jobHost.store()]);
    return openDesk({ store, models }, client, actor);
  }

  /** The jobs of a server's client, under its limits and the operator's rules. */
  jobsOf(caller: Caller): Jobs {
    return new Jobs(this.#parts.jobHost, caller);
  }

  sessionsOf({ client }: Caller): Sessions {
    return new Sessions(this.#parts.jobHost, client);
  }

  /** Opens the store and the queue now rather than at first use, and waits for services that are still starting. */
  connect({ signal }: Cancellable = {}): Promise<void> {
    return this.#parts.jobHost.connect(signal);
  }

  /** Works on the jobs that clients have submitted, `slots` pages at a time, until it is stopped. */
  async work(slots: number): Promise<Shift> {
    this.checkFitForStrangers();
    // A routing table that is at fault should stop the start, and not each look at the clocks.
    await this.urt();
    const { watchIssues } = await import('./reviews/index.js');
    const { models } = this.#parts;
    return this.#parts.jobHost.serve(slots, [
      { purpose: 'watch the SLAs of issues', step: (store) => watchIssues({ store, models }) },
    ]);
  }

  /** Throws unless everything that a stranger's request can load passes the address guard. */
  checkFitForStrangers(): void {
    checkFitForStrangers(this.#parts);
  }

  /** The work in hand, over all clients. */
  async load(): Promise<Load> {
    return (await this.#parts.jobHost.store()).load();
  }

  /** Never rejects: a part that fails is reported as such. */
  async health(): Promise<Health> {
    return healthOf(this.#parts.jobHost, await this.browserStats(), this.#parts.writtenDir);
  }

  /** The state of the browser pool. Asking starts no browser. */
  async browserStats(): Promise<PoolStats> {
    return (await this.#parts.browsers.get()).stats();
  }

  /** Pauses the jobs that are running, and ends every connection and browser. */
  async close(): Promise<void> {
    await this.#parts.jobHost.close();
    await Promise.all([this.#parts.http.close(), (await this.#parts.browsers.ifStarted())?.close()]);
  }
}
