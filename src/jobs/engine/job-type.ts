import type { z } from 'zod';
import type { ErrorInfo, Operation } from '../../core/index.js';
import type { Meter } from '../../model/index.js';
import type { Job, JobState, NewArtifact, NewJob, NewTask, Report, Task } from '../../store/index.js';

/** A task as a job type plans it. `secret` is stored encrypted. */
export type PlannedTask = Omit<NewTask, 'sealed'> & { secret?: unknown };

export type RunningTask = Omit<Task, 'sealed'> & { secret?: unknown };

export type JobPlan<Settings> = Pick<
  NewJob,
  'name' | 'url' | 'priority' | 'concurrency' | 'maxResults' | 'maxTasks' | 'levelled'
> & {
  /** All that the job needs in order to run. It is stored encrypted. */
  settings: Settings;
  /** What anyone who can see the job may see of its options. */
  shown: Record<string, unknown>;
  /** Two requests with the same identity are the same work, so one may resume the other. */
  identity: unknown;
  tasks: PlannedTask[];
};

/** How a task ended. All of it is saved together, or none. */
export type TaskEnd = Omit<Report, 'task' | 'discovered'> & {
  discovered?: PlannedTask[];
  /** Kept as a blob beside a successful result. */
  source?: Uint8Array;
  /** Called once all this is saved. Only then may the runner rely on it. */
  onSaved?(): void;
};

export type TaskContext = {
  /** Aborts at the task's deadline, and when the job is cancelled or the worker stops. */
  operation: Operation;
  /** The job's state when the task was claimed. */
  state: JobState;
  /** Counts the task's model calls against the job's budget, in a job type that has one. */
  meter?: Meter;
  /** Saves tasks before this one ends. Resolves to whether the job has room for more. */
  discover(tasks: PlannedTask[]): Promise<boolean>;
  /** Saves state, usage and logs before this task ends. A new `summary.activity` is announced. */
  report(progress: Pick<Report, 'state' | 'usage' | 'logs'>): Promise<void>;
  /** Stores a file with the job at once. Resolves to its number among the job's artifacts. */
  keep(artifact: Omit<NewArtifact, 'url'>): Promise<number>;
};

/** Runs one job's tasks in one worker. What it remembers may be lost at any moment. */
export type Runner = {
  run(task: RunningTask, context: TaskContext): Promise<TaskEnd>;
  /** The task fails after this long, whatever it is doing. */
  deadlineMs(task: RunningTask): number;
  /** A host that is not ready gets no slot. */
  readyInMs(host: string): number;
  close(): Promise<void>;
};

export type JobType<Settings = unknown> = {
  /** Checks a user's request, and throws `invalid_request` if it is bad. */
  plan(request: unknown): JobPlan<Settings> | Promise<JobPlan<Settings>>;
  open(settings: Settings, job: Job): Runner;
  /** The result of a task that gave none, having thrown, overrun or crashed. */
  failure(url: string, error: ErrorInfo): unknown;
  /** For a result that is no Page: what a CSV export and a schedule's comparison take, with its records as `data`. */
  tabulate?(result: unknown): unknown;
  /** Such a job fails when its one item does. A function tells it from the item's URL. */
  hasOneResult?: boolean | ((url: string) => boolean);
};

/** A job type that exports one as `route` is served at `POST /v1/<type>`, and described in the OpenAPI document. */
export type JobRoute = {
  summary: string;
  description?: string;
  /** The job type's own request schema, or its alternatives. */
  request: z.ZodObject | z.ZodObject[];
  /** By default, one that names only `url` or `urls`, if that is enough. */
  example?: object;
};
