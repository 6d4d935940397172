export const JOB_STATUSES = ['queued', 'processing', 'paused', 'completed', 'failed', 'cancelled'] as const;
export type JobStatus = (typeof JOB_STATUSES)[number];

export const TASK_STATUSES = ['queued', 'running', 'ok', 'failed', 'skipped', 'cancelled'] as const;

/** `done` ends a task that only finds other tasks. It has no result, and users never see it. */
export type TaskStatus = (typeof TASK_STATUSES)[number] | 'done';

export const LOG_LEVELS = ['debug', 'info', 'warn', 'error'] as const;

export const SCOPES = ['read', 'submit', 'admin'] as const;
export type Scope = (typeof SCOPES)[number];

/** Whose jobs the library and the CLI make. */
export const LOCAL_CLIENT = 'local';

/** After a fatal failure with one of these codes the next page could only fail too, so the job stops. */
export const HALTING_CODES: readonly string[] = ['budget_exceeded', 'model_unavailable'];

export * from './webhooks/names.js';

export const VARIANTS = ['stable', 'beta', 'canary'] as const;
export type Variant = (typeof VARIANTS)[number];

export const CHANGE_KINDS = ['new', 'changed', 'gone'] as const;
export type ChangeKind = (typeof CHANGE_KINDS)[number];

export const SCRAPER_KINDS = ['flow', 'recipe', 'builtIn'] as const;
export type ScraperKind = (typeof SCRAPER_KINDS)[number];

export const RUN_STATUSES = ['running', 'completed', 'failed', 'cancelled', 'skipped'] as const;
export type RunStatus = (typeof RUN_STATUSES)[number];
