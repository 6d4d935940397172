import { GannetError, invalidInput } from '../../core/index.js';
import { parseUrl, withoutCredentials } from '../../net/index.js';
import type {
  ChangeRange,
  Job,
  NewWebhook,
  PageChange,
  Schedule,
  ScheduleRun,
  ScheduleSettings,
  SealedJob,
  Store,
} from '../../store/index.js';
import { JOB_END_EVENTS } from '../../store/schema.js';
import { type Caller, visibleClient } from '../caller.js';
import type { Engine } from '../engine/engine.js';
import { shownOptions } from '../pages/page-task.js';
import { prepareWebhook } from '../webhooks/receiver.js';
import type { WebhookRequest } from '../webhooks/schema.js';
import { firstRunOf } from './cron.js';
import { fire } from './firing.js';
import type { ScheduleChanges, ScheduleRequest } from './schema.js';
import { settleIfOver } from './settling.js';

const DEFAULTS = { name: null, timezone: 'UTC', enabled: true, trackChanges: false, ignore: [] };

/** One caller's schedules. Requests come to it already checked, but for their jobs. */
export class Schedules {
  readonly #store: Store;

  constructor(
    private readonly engine: Engine,
    private readonly caller: Caller,
  ) {
    this.#store = engine.context.store;
  }

  async create({ job: request, webhook: receiver, ...given }: ScheduleRequest): Promise<Schedule> {
    const { client } = this.caller;
    const own = { ...DEFAULTS, ...given };
    const firstRun = firstRunOf(own, this.#store.now());
    const job = await this.#seal(client, request);
    const webhook = receiver ? await this.#prepare(client, receiver, own.trackChanges) : null;
    const settings = { ...own, job: shownJob(request), webhook: shownWebhook(webhook) };
    refuseIdleWebhook(settings);
    return this.#store.schedules.create(client, {
      settings,
      job,
      webhook,
      nextRunAt: own.enabled ? firstRun : null,
    });
  }

  /** Changes what is given, and keeps the rest. A `job` or a `webhook` is replaced whole. */
  async update(
    id: string,
    { job: request, webhook: receiver, ...given }: ScheduleChanges,
  ): Promise<Schedule> {
    const current = { ...(await this.get(id)), ...given };
    const isRetimed = (given.cron ?? given.timezone ?? given.enabled) !== undefined;
    const firstRun = isRetimed ? firstRunOf(current, this.#store.now()) : undefined;
    const job = request && (await this.#seal(current.client, request));
    const webhook = receiver && (await this.#prepare(current.client, receiver, current.trackChanges));
    const settings = {
      ...given,
      ...(request && { job: shownJob(request) }),
      ...(webhook !== undefined && { webhook: shownWebhook(webhook) }),
    };
    refuseIdleWebhook({ ...current, ...settings });
    return this.#store.schedules.update(id, {
      settings,
      job,
      webhook,
      nextRunAt: current.enabled ? firstRun : null,
    });
  }

  list({ client, ...range }: { client?: string; after?: string; limit: number }): Promise<Schedule[]> {
    return this.#store.schedules.list({ ...range, client: visibleClient(this.caller, client) });
  }

  get(id: string): Promise<Schedule> {
    return this.#store.schedules.get(id, visibleClient(this.caller));
  }

  /** Its runs and their changes go with it. Its jobs stay. */
  async remove(id: string): Promise<Schedule> {
    const schedule = await this.get(id);
    await this.#store.schedules.remove(id);
    return schedule;
  }

  async runNow(id: string): Promise<Job> {
    const { lastRun } = await this.get(id);
    if (lastRun) await settleIfOver(this.engine.context, lastRun);
    return fire(this.engine, { scheduleId: id });
  }

  async runs(id: string, range: { id?: string; before?: string; limit: number }): Promise<ScheduleRun[]> {
    await this.get(id);
    return this.#store.schedules.runs(id, range);
  }

  async run(id: string, runId: string): Promise<ScheduleRun> {
    const [run] = await this.runs(id, { id: runId, limit: 1 });
    if (run) return run;
    throw new GannetError('not_found', 'The schedule has no run with that id. List its runs to see theirs.');
  }

  /** There are none until the run has been compared. */
  async changes(id: string, runId: string, range: ChangeRange): Promise<(PageChange & { key: string })[]> {
    return (await this.run(id, runId)).changes ? this.#store.comparisons.changes(runId, range) : [];
  }

  /** Checks the job as a submission would, and starts nothing. */
  async #seal(client: string, job: ScheduleRequest['job']): Promise<SealedJob> {
    const { type, ...request } = job;
    const isAdmin = this.caller.isAdmin === true;
    await this.engine.prepare({ client, isAdmin }, type, request);
    return { isAdmin, sealed: this.#store.vault.seal(job) };
  }

  #prepare(client: string, receiver: WebhookRequest, tracksChanges: boolean): Promise<NewWebhook> {
    const defaults = tracksChanges
      ? (['schedule.changed'] as const)
      : ([...JOB_END_EVENTS, 'schedule.failed'] as const);
    return prepareWebhook(this.engine.context, receiver, { client, families: ['job', 'schedule'], defaults });
  }
}

function shownJob({
  type,
  url,
  urls,
  scraper,
  version,
  variant,
  name,
  priority,
  ...options
}: ScheduleRequest['job']): Schedule['job'] {
  const start = typeof url === 'string' ? withoutCredentials(parseUrl(url)).href : undefined;
  const urlCount = Array.isArray(urls) ? urls.length : undefined;
  return { type, url: start, urlCount, scraper, version, variant, name, priority, ...shownOptions(options) };
}

function shownWebhook(webhook: NewWebhook | null): Schedule['webhook'] {
  return webhook && { url: webhook.url, events: webhook.events };
}

function refuseIdleWebhook({ trackChanges, webhook }: ScheduleSettings): void {
  if (trackChanges || !webhook?.events.includes('schedule.changed')) return;
  throw invalidInput('schedule', [
    { path: 'trackChanges', message: 'the webhook waits for changes. Track them, or give it other events.' },
  ]);
}
