// What the job types that scrape pages have in common.
import { type ErrorCode, type ErrorInfo, GannetError } from '../../core/index.js';
import { failedPage, type Page } from '../../scrape/index.js';
import type { ScrapeSettings } from '../../scrape/schema.js';
import type { RunningTask, TaskEnd } from '../engine/job-type.js';
import { MAX_PAGE_RETRIES } from '../limits.js';
import type { PageServices, Visit } from './visitor.js';

/** Failures that say nothing about the page, and may pass before the job ends. */
const PASSING: ReadonlySet<ErrorCode> = new Set([
  'rate_limited',
  'browser_crashed',
  'pool_exhausted',
  'storage_failed',
]);

/** Options that are shown with a job. Any other may hold a secret, so only its name is. */
const PUBLIC_OPTIONS = new Set(
  `formats onlyMainContent includeTags excludeTags extract engine timeoutMs maxAgeMs robots waitFor scroll block
  screenshot pdf responses idempotent maxPages depth includePatterns excludePatterns subdomains sitemap nextSelector
  hashRoutes session solveCaptcha concurrency delayMs learn budget keepPrompt`.split(/\s+/),
);

export const POSTPONED: TaskEnd = { outcome: { status: 'queued' } };

export function shownOptions(options: object): Record<string, unknown> {
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  return Object.fromEntries(
    given.map(([name, value]) => [name, PUBLIC_OPTIONS.has(name) ? value : '[hidden]']),
  );
}

/** Steps may submit something, so a task that has any is never repeated unasked. */
export function isRepeatable({
  actions,
  idempotent,
}: Pick<ScrapeSettings, 'actions'> & { idempotent?: boolean }): boolean {
  return !actions?.length || idempotent === true;
}

export async function refuseBadActions(
  actions: ScrapeSettings['actions'],
  { files }: PageServices,
): Promise<void> {
  if (actions) await (await import('../../flow/index.js')).checkActions(actions, { files });
}

export function pageOfFailure(url: string, { code, message, ...extras }: ErrorInfo): Page {
  return failedPage(url, new GannetError(code, message, extras));
}

export function endOfVisit(task: RunningTask, { page, source, wasHeldUp }: Visit): TaskEnd {
  const usage = { browserMs: page.engine === 'browser' && !page.cache ? page.durationMs : 0 };
  if (page.status === 'ok') {
    const warnings = page.warnings.map(({ code }) => code);
    return { outcome: { status: 'ok', result: page, engine: page.engine, warnings }, source, usage };
  }
  const mayPass =
    (wasHeldUp || PASSING.has(page.error.code)) && task.repeatable && task.retries < MAX_PAGE_RETRIES;
  if (mayPass) return { outcome: { status: 'queued', blame: 'retries' }, usage };
  return { outcome: { status: 'failed', result: page, error: page.error }, usage };
}
