export const JOB_STATUSES = ['queued', 'processing', 'paused', 'completed', 'failed', 'cancelled'] as const;
export type JobStatus = (typeof JOB_STATUSES)[number];

export const TASK_STATUSES = ['queued', 'running', 'ok', 'failed', 'skipped', 'cancelled'] as const;

/** `done` ends a task that only finds other tasks. It has no result, and users never see it. */
export type TaskStatus = (typeof TASK_STATUSES)[number] | 'done';

export const SCOPES = ['read', 'submit', 'admin'] as const;
export type Scope = (typeof SCOPES)[number];

/** Whose jobs the library and the CLI make. */
export const LOCAL_CLIENT = 'local';

/** After a fatal failure with one of these codes the next page could only fail too, so the job stops. */
export const HALTING_CODES: readonly string[] = ['budget_exceeded', 'model_unavailable'];
