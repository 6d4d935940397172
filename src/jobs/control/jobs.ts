import { GannetError, parseInput } from '../../core/index.js';
import type { FetchCache, Page } from '../../scrape/index.js';
import type { Job } from '../../store/index.js';
import type { Origin } from '../caller.js';
import type { Engine, Enqueue } from '../engine/engine.js';
import type { ExtractRequest } from '../requests/extraction.js';
import { StoredPages } from '../requests/stored-pages.js';
import type { Schedules } from '../schedules/schedules.js';
import type { PruneOptions } from '../schema.js';
import type { Scrapers } from '../scrapers/scrapers.js';
import type { Stats } from '../stats/stats.js';
import type { WebhookFormat } from '../webhooks/formats.js';
import type { Webhooks } from '../webhooks/webhooks.js';
import { type Cancellable, JobReader } from './job-reader.js';
import { JobRun, type Started } from './job-run.js';

export type RunOptions = Cancellable & {
  /** Carry on the last run of the same request, if there is one, rather than start anew. */
  resume?: boolean;
};

/** One client's jobs: starting and controlling them, beside all that can be read of them. */
export class Jobs extends JobReader {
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

  /** No more pages start, in whichever process runs it. */
  async pause(id: string): Promise<Job> {
    return this.#commanded(await (await this.storeOf(id)).jobs.pause(id));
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
    return this.#commanded(await (await this.storeOf(id)).jobs[how](id));
  }

  /** Ends the job for good. Its finished pages stay. */
  async cancel(id: string): Promise<Job> {
    return this.#commanded(await (await this.storeOf(id)).jobs.cancel(id));
  }

  /** Starts a job in this process that extracts again from the pages which job `id` stored, and fetches nothing. */
  async extract<Result = Page>(
    id: string,
    { signal, ...request }: ExtractRequest & Cancellable,
  ): Promise<JobRun<Result>> {
    return this.start('extract', { ...request, pages: await this.storedPages(id) }, { signal });
  }

  /** What a job of the type `extract` takes as `pages`, to read this job's stored responses again. */
  async storedPages(id: string): Promise<StoredPages> {
    const [first] = await (await this.storeOf(id)).history.results(id, { after: 0, limit: 1 }, 'ok');
    if (first?.source) return new StoredPages(id);
    throw new GannetError(
      'conflict',
      `Job ${id} has stored no pages. Name a scrape, batch or crawl that has some.`,
    );
  }

  /** Removes the jobs and cached fetches that have lain untouched for that long. Returns how many jobs. */
  async prune(options: PruneOptions = {}): Promise<number> {
    const { pruneOptionsSchema } = await import('../schema.js');
    const { olderThanDays } = parseInput(pruneOptionsSchema, options, 'prune options');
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
    const { Webhooks } = await import('../webhooks/webhooks.js');
    return new Webhooks(await this.host.context(), this.caller);
  }

  /** Lets this process send the webhooks, of any client, that were submitted with this `webhookFormat`. */
  async addWebhookFormat(name: string, format: WebhookFormat): Promise<void> {
    (await this.host.context()).webhookFormats.set(name, format);
  }

  async scrapers(): Promise<Scrapers> {
    const { Scrapers } = await import('../scrapers/scrapers.js');
    return new Scrapers(await this.host.context(), this.caller);
  }

  async schedules(): Promise<Schedules> {
    const { Schedules } = await import('../schedules/schedules.js');
    return new Schedules((await this.host.open()).engine, this.caller);
  }

  async stats(): Promise<Stats> {
    const { Stats } = await import('../stats/stats.js');
    return new Stats(await this.currentStore(), this.caller);
  }

  async #commanded(job: Job): Promise<Job> {
    (await this.host.context()).notices.commanded(job.id);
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
    const { jobs } = await this.storeOf(id);
    const started = await this.#runAlone(async (engine) => {
      await engine.checkRunnable(id);
      return (ownerId) => jobs[how](id, ownerId);
    });
    return new JobRun(Promise.resolve(started), signal);
  }
}
