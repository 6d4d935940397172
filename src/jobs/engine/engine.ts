import { DAY_MS, GannetError, messageOf } from '../../core/index.js';
import type { Job, NewJob } from '../../store/index.js';
import { HALTING_CODES } from '../../store/schema.js';
import { type Caller, isTrusted, type Origin } from '../caller.js';
import type { Cluster } from '../cluster/cluster.js';
import { prepareWebhook } from '../webhooks/receiver.js';
import { type EngineContext, sealTasks, settingsOf, typeNamed } from './context.js';
import type { JobPlan } from './job-type.js';
import { type Lease, takeLease } from './lease.js';
import { queueOfOne, sharedQueue } from './queue.js';
import { recover } from './recovery.js';
import { idempotencyOf, splitSubmission } from './submission.js';
import { Worker, type WorkerOptions } from './worker.js';

const TIDY_EVERY_MS = 3_600_000;

/** A worker that is running. `ended` settles once it has handed everything back. */
export type Shift = { ended: Promise<void>; stop(graceMs?: number): void; silenceMs(): number };

/** Puts a job in line, for the worker `ownerId` alone or else for any. */
export type Enqueue = (ownerId?: string) => Promise<Job>;

/** Accepts jobs and starts workers. */
export class Engine {
  readonly #shifts = new Set<Shift>();
  #tidyAt = 0;

  constructor(
    readonly context: EngineContext,
    /** 0 keeps everything. */
    readonly retentionDays: number,
    /** The floor on the pace of callers who are not trusted. */
    private readonly minDelayMs = 0,
    /** On PostgreSQL, the other nodes and the queue between them. */
    readonly cluster?: Cluster,
  ) {}

  /**
   * Checks the request at once. The type `scraper` stands for that of the version which is chosen.
   * With `resume`, an earlier run of the same request is carried on.
   */
  async prepare(
    caller: Caller,
    asked: string,
    given: unknown,
    { resume, firing, ...origin }: Origin & Pick<NewJob, 'firing'> & { resume?: boolean } = {},
  ): Promise<Enqueue> {
    const { store } = this.context;
    const {
      type,
      request: whole,
      scraper,
    } = asked === 'scraper'
      ? await (await import('../scrapers/run.js')).resolveRun(this.context, caller.client, given)
      : { type: asked, request: given, scraper: null };
    const { common, request } = splitSubmission(caller, whole);
    const plan = await (await typeNamed(this.context, type)).plan(request);
    const webhook =
      common.webhook &&
      (await prepareWebhook(this.context, common.webhook, { client: caller.client, families: ['job'] }));
    const job: NewJob = {
      ...this.#newJob(caller.client, type, plan),
      requester: common.requester,
      webhook: webhook && { ...webhook, format: origin.webhookFormat ?? webhook.format },
      scraper,
      firing,
      requestId: origin.requestId,
      traceparent: origin.traceparent,
      idempotency: idempotencyOf(this.context, origin, [asked, given]),
      minDelayMs: isTrusted(caller) ? 0 : this.minDelayMs,
    };
    return async (ownerId) => {
      if (ownerId && job.webhook)
        throw new GannetError(
          'invalid_request',
          'Only a server sends webhooks. Remove `webhook`, or submit the job to "gannet serve".',
        );
      const earlier = resume ? await this.#lastRun(job) : undefined;
      if (earlier)
        return earlier.status === 'completed' ? earlier : store.jobs.resume(earlier.id, ownerId, job);
      // A server's workers prune by themselves, so that no submission waits for it.
      if (ownerId) await this.tidy();
      return store.jobs.create({ ...job, ownerId });
    };
  }

  /** Makes sure that the job's options can be read, before it is changed for a run that could only fail. */
  async checkRunnable(id: string): Promise<void> {
    await this.recover();
    await settingsOf(this.context, id);
  }

  /** Runs one job in this process, until it ends, is paused or the shift is stopped. */
  async runAlone(enqueue: Enqueue): Promise<{ job: Job; shift: Shift }> {
    const lease = await takeLease(this.context, { isServing: false });
    const job = await enqueue(lease.workerId).catch((error) => this.#afterFault(error, lease.end));
    const options = { queue: queueOfOne(this.context, job.id), slots: Infinity, untilIdle: true };
    const shift = this.#startShift(lease, options, async () => {
      await this.context.store.jobs.disown(job.id, lease.workerId);
    });
    return { job, shift };
  }

  /** Runs the jobs of all clients that no one worker owns, until the shift is stopped. Then it awaits `onEnd`. */
  async serve(slots: number, onEnd?: () => Promise<void>): Promise<Shift> {
    // Loaded now, no type's code holds up the first request for it.
    await Promise.all([...this.context.types.values()].map((load) => load()));
    const queue = (await this.cluster?.queue()) ?? sharedQueue(this.context);
    const lease = await takeLease(this.context, { isServing: true });
    const tidy = (): Promise<void> =>
      this.tidy().catch((error) =>
        this.context.logger.error(`Could not prune old jobs: ${messageOf(error)}`),
      );
    const timer = setInterval(tidy, TIDY_EVERY_MS / 10).unref();
    return this.#startShift(lease, { queue, slots }, async () => {
      clearInterval(timer);
      await onEnd?.();
    });
  }

  /** How long the least lively worker of this process has gone without a turn that succeeded. */
  get longestSilenceMs(): number {
    return Math.max(0, ...[...this.#shifts].map((shift) => shift.silenceMs()));
  }

  recover(): Promise<void> {
    return recover(this.context);
  }

  /** Returns how many jobs were removed. */
  async prune(olderThanDays: number, client?: string): Promise<number> {
    await this.recover();
    return this.context.store.retention.prune(Math.floor(Date.now() - olderThanDays * DAY_MS), client);
  }

  /** Applies the retention period, at most once an hour. */
  async tidy(): Promise<void> {
    if (this.retentionDays === 0 || performance.now() < this.#tidyAt) return;
    this.#tidyAt = performance.now() + TIDY_EVERY_MS;
    // A bucket that is down must fail neither the rest of this nor the job that is waiting for it.
    await this.prune(this.retentionDays).catch((error) =>
      this.context.logger.warn(`Could not prune old jobs: ${messageOf(error)}`),
    );
    const before = Math.floor(Date.now() - this.retentionDays * DAY_MS);
    const { deliveries, schedules, totals } = this.context.store;
    await deliveries.prune(before);
    await schedules.prune(before);
    await totals.prune();
  }

  /** Stops every worker, and leaves the cluster. Workers' faults go to whoever started them. */
  async stop(): Promise<void> {
    for (const shift of this.#shifts) shift.stop();
    await Promise.allSettled([...this.#shifts].map(({ ended }) => ended));
    await this.cluster?.close();
  }

  #newJob(
    client: string,
    type: string,
    { settings, shown, identity, tasks, ...plan }: JobPlan<unknown>,
  ): NewJob {
    const { vault } = this.context.store;
    return {
      ...plan,
      client,
      type,
      fingerprint: vault.fingerprint(JSON.stringify([client, type, identity])),
      options: shown,
      sealed: vault.seal(settings),
      tasks: sealTasks(this.context, tasks),
    };
  }

  /**
   * A completed run counts too: its process may have died before it had handed over the results.
   * So does one that the model's budget or a fault of its endpoint stopped.
   */
  async #lastRun({ fingerprint }: NewJob): Promise<Job | undefined> {
    await this.recover();
    const runs = await this.context.store.jobs.list({ fingerprint, limit: 100 });
    const unfinished = runs.find(({ finishedAt }) => finishedAt === null);
    const [last] = runs;
    const wasHalted = HALTING_CODES.includes(last?.error?.code ?? '');
    return unfinished ?? (last?.status === 'completed' || wasHalted ? last : undefined);
  }

  #startShift(lease: Lease, options: Omit<WorkerOptions, 'workerId'>, onEnd: () => Promise<void>): Shift {
    const worker = new Worker(this.context, { ...options, workerId: lease.workerId });
    const leave = (): Promise<void> => onEnd().finally(lease.end);
    const ended = worker.ended
      .then(leave, (error) => this.#afterFault(error, leave))
      .finally(() => this.#shifts.delete(shift));
    const shift: Shift = {
      ended,
      stop: (graceMs) => worker.stop(graceMs),
      silenceMs: () => worker.silenceMs,
    };
    this.#shifts.add(shift);
    return shift;
  }

  /** A store that has just failed may fail the clean-up too. Recovery does it later, and the first error is the one to show. */
  async #afterFault(error: unknown, cleanUp: () => Promise<void>): Promise<never> {
    await cleanUp().catch((later) =>
      this.context.logger.warn(`Could not hand the job back: ${messageOf(later)}`),
    );
    throw GannetError.from(error);
  }
}
