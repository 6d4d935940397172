import { lazy } from '../../core/index.js';
import { Meter } from '../../model/index.js';
import type { Page } from '../../scrape/index.js';
import { modelSpecOf } from '../../scrape/schema.js';
import type { Notes } from '../../store/index.js';
import { HALTING_CODES } from '../../store/schema.js';
import type { JobType, Runner, TaskEnd } from '../engine/job-type.js';
import type { PageServices } from '../pages/visitor.js';
import { MODEL_TIME_FACTOR } from './limits.js';
import type { ModelJobSettings } from './settings.js';
import type { Staged } from './stage.js';

const SPENDING = { topic: 'model', key: 'spending' };

const NOT_WANTED = { code: 'not_wanted', message: 'The model found that it is not among the pages to keep.' };

/** Gives a job type whose results are Pages its use of the model: extraction, what to keep, usage and the budget. */
export function withModel<Settings extends ModelJobSettings>(
  services: PageServices,
  type: JobType<Settings>,
): JobType<Settings> {
  return {
    ...type,
    plan: async (request) => {
      const plan = await type.plan(request);
      if (hasStage(plan.settings)) await services.models.get(modelSpecOf(plan.settings)?.model);
      return plan;
    },
    open: (settings, job) => {
      const fetching = modelSpecOf(settings) ? { ...settings, extract: undefined } : settings;
      const company = { notes: services.store.sharedNotesOf(job.id), isAlone: type.hasOneResult === true };
      return metered(type.open(fetching, job), settings, services, company);
    },
  };
}

function hasStage(settings: ModelJobSettings): boolean {
  return modelSpecOf(settings) !== undefined || settings.keepPrompt !== undefined;
}

function metered(
  runner: Runner,
  settings: ModelJobSettings,
  services: PageServices,
  { notes, isAlone }: { notes?: Notes; isAlone: boolean },
): Runner {
  const total = new Meter(settings.budget);
  if (notes && settings.budget) total.shareThrough((change) => notes.update(SPENDING, change));
  const stage = lazy(async () => new (await import('./stage.js')).ModelStage(settings, services, notes));
  return {
    run: async (task, context) => {
      total.catchUp(context.state.summary?.model);
      const meter = total.part();
      const end = await runner.run(task, { ...context, meter });
      const { outcome, source } = end;
      if (outcome.status !== 'ok' || !source || !hasStage(settings)) return withSpending(end, meter);
      const fetched = { page: outcome.result as Page, source, meter, isAlone };
      const staged = await (await stage()).run(fetched, context.state, context.operation);
      const state = { ...end.state, ...staged.state };
      return withSpending({ ...end, outcome: outcomeOf(outcome, staged), state }, meter, staged.saved);
    },
    deadlineMs: (task) =>
      runner.deadlineMs(task) + (hasStage(settings) ? settings.timeoutMs * MODEL_TIME_FACTOR : 0),
    readyInMs: (host) => runner.readyInMs(host),
    close: () => runner.close(),
  };
}

/** Only the outcome changes, so a crawl follows the links of a page that it fails or does not keep. */
function outcomeOf(
  fetched: TaskEnd['outcome'] & { status: 'ok' },
  { page, isKept }: Staged,
): TaskEnd['outcome'] {
  if (!isKept) return { status: 'skipped', reason: NOT_WANTED };
  if (page.status === 'failed') return { status: 'failed', result: page, error: page.error };
  return { ...fetched, result: page, warnings: page.warnings.map(({ code }) => code) };
}

function withSpending(end: TaskEnd, meter: Meter, saved?: Staged['saved']): TaskEnd {
  const { outcome } = end;
  const halts =
    outcome.status === 'failed' && HALTING_CODES.includes(outcome.error.code) && !outcome.error.retryable;
  if (meter.spent.calls === 0 && !saved && !halts) return end;
  return {
    ...end,
    outcome: halts ? { ...outcome, fatal: true } : outcome,
    usage: { ...end.usage, ...usageOf(meter, saved) },
  };
}

/** What a meter has counted, as a task reports it. */
export function usageOf({ spent }: Meter, saved?: Staged['saved']): TaskEnd['usage'] {
  const { inputTokens, outputTokens, costUsd } = spent;
  const savings = {
    pagesReplayed: saved ? 1 : 0,
    callsSaved: saved?.calls ?? 0,
    costSavedUsd: saved?.costUsd ?? 0,
  };
  return { inputTokens, outputTokens, costUsd, model: { ...spent, ...savings } };
}
