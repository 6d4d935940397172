import { GannetError, type Logger, loggerWith, Operation } from '../../core/index.js';
import {
  hasEnded,
  type Job,
  type JobState,
  type JobStatus,
  type Report,
  type Task,
} from '../../store/index.js';
import { MAX_PAGE_RETRIES } from '../limits.js';
import { type EngineContext, sealTasks, settingsOf, typeNamed } from './context.js';
import type { JobType, PlannedTask, Runner, TaskContext, TaskEnd } from './job-type.js';
import { POLL_MS } from './notices.js';
import { failureOf, interruption } from './recovery.js';
import { traceTask } from './tracing.js';

/** Tasks that finish this soon after a commit wait, so as to share the next one. */
const SAVE_EVERY_MS = 30;

type Running = { stop: AbortController; ended: Promise<void> };
type Finished = { task: Task; end: TaskEnd };

/** One job's tasks in one worker, from their claim to their commit. */
export class ActiveJob {
  status: JobStatus;
  /** Claiming before this time would find nothing. */
  claimAt = 0;
  lastServedAt = 0;
  /** The job's tasks in all workers, when this one last looked. */
  counts = { queued: 0, running: 0 };
  readonly #running = new Map<Task, Running>();
  #finished: Finished[] = [];
  #savedAt = 0;
  readonly #logger: Logger;

  private constructor(
    readonly job: Job,
    readonly concurrency: number,
    private readonly traceparent: string | null,
    private readonly type: JobType,
    private readonly runner: Runner,
    private readonly context: EngineContext,
    private readonly onFinished: () => void,
  ) {
    this.status = job.status;
    this.#logger = loggerWith(context.logger, {
      jobId: job.id,
      ...(job.requestId && { requestId: job.requestId }),
    });
  }

  /** Undefined if the job can no longer run. */
  static async open(
    context: EngineContext,
    id: string,
    onFinished: () => void,
  ): Promise<ActiveJob | undefined> {
    const { job, concurrency, traceparent } = await context.store.jobs.getForWork(id);
    const settings = await settingsOf(context, id);
    if (settings === undefined || hasEnded(job.status)) return undefined;
    const type = await typeNamed(context, job.type);
    return new ActiveJob(job, concurrency, traceparent, type, type.open(settings, job), context, onFinished);
  }

  /** The tasks that it holds. One that is finished keeps its slot until it is saved. */
  get tasks(): Task[] {
    return [...this.#running.keys(), ...this.#finished.map(({ task }) => task)];
  }

  get load(): number {
    return this.#running.size + this.#finished.length;
  }

  /** How many more of the job's tasks could start, in any worker. */
  get freePlaces(): number {
    return Math.max(0, Math.min(this.counts.queued, this.concurrency - this.counts.running));
  }

  get isRunnable(): boolean {
    return this.status === 'queued' || this.status === 'processing';
  }

  get isOver(): boolean {
    return hasEnded(this.status) || (!this.isRunnable && this.load === 0);
  }

  /** When what is finished should be saved: soon, and at once if it is half of the job's load. */
  get saveAt(): number {
    if (this.#finished.length === 0) return Infinity;
    return this.#finished.length >= this.#running.size ? 0 : this.#savedAt + SAVE_EVERY_MS;
  }

  async claim(workerId: string, limit: number, acceptsSuspect: boolean): Promise<{ isClientFull: boolean }> {
    const now = performance.now();
    const held = this.tasks;
    this.claimAt = now + POLL_MS;
    const roomFor = (host: string, share: number): number => {
      const waitMs = this.runner.readyInMs(host);
      if (waitMs === 0) return share - held.filter((task) => task.host === host).length;
      this.claimAt = Math.min(this.claimAt, now + waitMs);
      return 0;
    };
    const { tasks, state, status, isClientFull, ...counts } = await this.context.store.jobs.claim(
      this.job.id,
      {
        workerId,
        limit,
        acceptsSuspect,
        roomFor,
      },
    );
    if (status !== this.status) this.context.notices.progressed(this.job.id, hasEnded(status));
    this.#moveTo(status);
    this.counts = counts;
    if (tasks.length > 0) this.lastServedAt = now;
    if ((tasks.length === limit && this.freePlaces > 0) || isClientFull) this.claimAt = 0;
    for (const task of tasks) this.#start(task, state);
    return { isClientFull };
  }

  /** If this throws, the finished tasks are kept for another try. */
  async save(): Promise<void> {
    const { store, notices } = this.context;
    const batch = this.#finished.map(({ task, end }) => ({ task, end, report: this.#reportOf(task, end) }));
    if (batch.length === 0) return;
    const blobs = batch.flatMap(({ task, end }) =>
      end.source ? [{ name: blobNameOf(task), bytes: end.source }] : [],
    );
    await store.blobs.put(this.job.id, blobs);
    const { accepted, status, queued, running } = await store.jobs.commit(
      this.job.id,
      batch.map(({ report }) => report),
    );
    this.#savedAt = performance.now();
    this.#finished = this.#finished.slice(batch.length);
    for (const { end, report } of batch) if (accepted.has(report)) end.onSaved?.();
    this.#moveTo(status);
    this.counts = { queued, running };
    this.claimAt = 0;
    notices.progressed(this.job.id, hasEnded(status));
  }

  /** Ends the running tasks. One that must not be repeated gets `graceMs` to finish. */
  async halt(graceMs: number): Promise<void> {
    const running = [...this.#running];
    const timer = setTimeout(() => {
      for (const [, { stop }] of running) stop.abort();
    }, graceMs);
    for (const [task, { stop }] of running) if (task.repeatable) stop.abort();
    await Promise.all(running.map(([, { ended }]) => ended));
    clearTimeout(timer);
  }

  async close(): Promise<void> {
    await this.halt(0);
    await this.runner.close();
  }

  #moveTo(status: JobStatus): void {
    if (status !== this.status) this.#logger.info(`The job is ${status}.`, { status });
    this.status = status;
  }

  #start(task: Task, state: JobState): void {
    const stop = new AbortController();
    const ended = this.#run(task, state, stop.signal)
      .catch((error) => this.#endOfFailed(task, error, stop.signal.aborted))
      .then((end) => {
        this.#running.delete(task);
        this.#finished.push({ task, end });
        this.onFinished();
      });
    this.#running.set(task, { stop, ended });
  }

  async #run(claimed: Task, state: JobState, signal: AbortSignal): Promise<TaskEnd> {
    const { store } = this.context;
    const { job, traceparent } = this;
    const { sealed, ...rest } = claimed;
    const task = { ...rest, secret: sealed && store.vault.unseal(sealed) };
    const discover = async (tasks: PlannedTask[]): Promise<boolean> => {
      const report = this.#reportOf(claimed, { outcome: { status: 'running' }, discovered: tasks });
      const { accepted, isFull } = await store.jobs.commit(this.job.id, [report]);
      return accepted.has(report) && !isFull;
    };
    const report: TaskContext['report'] = async (progress) => {
      await store.jobs.commit(job.id, [
        this.#reportOf(claimed, { outcome: { status: 'running' }, ...progress }),
      ]);
      this.context.notices.progressed(job.id);
    };
    const keep: TaskContext['keep'] = (artifact) =>
      store.artifacts.add(job.id, { ...artifact, url: task.url });
    const attributes = { 'gannet.job.id': job.id, 'gannet.client': job.client, 'server.address': task.host };
    const limits = { timeoutMs: this.runner.deadlineMs(task), signal, logger: this.#logger };
    // The race frees the slot on time even if the task never heeds its signal.
    return traceTask({ name: `${job.type} ${task.kind}`, traceparent, attributes }, () =>
      Operation.run(limits, (operation) =>
        operation.race(this.runner.run(task, { operation, state, discover, report, keep })),
      ),
    );
  }

  #endOfFailed(task: Task, error: unknown, wasStopped: boolean): TaskEnd {
    if (wasStopped && task.repeatable) return { outcome: { status: 'queued' } };
    const cause = wasStopped ? interruption() : GannetError.from(error);
    const mayPass = cause.code === 'storage_failed' && cause.retryable && task.retries < MAX_PAGE_RETRIES;
    if (mayPass && task.repeatable) return { outcome: { status: 'queued', blame: 'retries' } };
    if (cause.code === 'internal_error') this.#logger.error(cause.message, { error: cause.cause });
    return { outcome: failureOf(this.type, task.url, cause) };
  }

  #reportOf(task: Task, { outcome, discovered = [], source, state, usage, logs }: TaskEnd): Report {
    return {
      task,
      outcome: outcome.status === 'ok' && source ? { ...outcome, source: blobNameOf(task) } : outcome,
      discovered: sealTasks(this.context, discovered),
      state,
      usage,
      logs,
    };
  }
}

/** With the lease in its name, a worker that lost the task cannot overwrite the blob of the one that has it. */
const blobNameOf = ({ seq, lease }: Task): string => `${seq}-${lease}`;
