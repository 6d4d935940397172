import { join } from 'node:path';
import { setImmediate as yieldToOthers } from 'node:timers/promises';
import type { z } from 'zod';
import { type ErrorInfo, GannetError, parseInput } from '../../core/index.js';
import {
  checkFiles,
  Files,
  type FlowResult,
  parseFlow,
  type RunEnvironment,
  runFlow,
  type StepEvent,
  timeLimitMs,
} from '../../flow/index.js';
import { parseUrl } from '../../net/index.js';
import { withAccessHidden } from '../../net/schema.js';
import { ModelUse } from '../../scrape/index.js';
import type { Job, LogEntry } from '../../store/index.js';
import { LOCAL_CALLER } from '../caller.js';
import type { JobPlan, JobType, PlannedTask, Runner, TaskEnd } from '../engine/job-type.js';
import { TASK_GRACE_MS } from '../limits.js';
import { usageOf } from '../model/with-model.js';
import { PaceFloor } from '../pages/pace-floor.js';
import type { PageServices } from '../pages/visitor.js';
import { flowRequestSchema } from '../requests/flow.js';
import type { LocalPaths } from '../requests/local-access.js';
import { decodeUploads } from '../requests/uploads.js';

/** A run's log keeps its last steps, which are those that explain a failure. */
const MAX_STEPS_LOGGED = 200;

const ROW_MARK = /#row=(\d+)$/;

type Settings = Omit<
  z.output<typeof flowRequestSchema>,
  'rows' | 'name' | 'priority' | 'concurrency' | 'idempotent' | 'local'
> & {
  local?: LocalPaths;
};

/** The result of one run. `url` is the start, and `row` counts from 1 where the job has rows. */
export type RowResult = { row?: number; url: string } & FlowResult;

/** Runs a flow or form instructions, once or once for each row. */
export default function flow(services: PageServices): JobType<Settings> {
  return {
    plan: (request) => plan(request, services),
    open: (settings, job) => open(settings, job, services),
    failure,
    hasOneResult: (url) => !ROW_MARK.test(url),
  };
}

async function plan(request: unknown, { files }: PageServices): Promise<JobPlan<Settings>> {
  const { rows, name, priority, concurrency, idempotent, local, ...rest } = parseInput(
    flowRequestSchema,
    request,
    'flow job',
  );
  const settings = { ...rest, local: local?.paths };
  const { flow: file, variables, uploads, ...options } = rest;
  const check = (values: object): string => {
    const parsed = parseFlow(file, { ...variables, ...values }, options);
    return parsed.url;
  };
  const urls = rows ? [] : [check({})];
  for (const [index, row] of rows?.entries() ?? []) {
    urls.push(inRow(index, () => check(row)));
    // Checking thousands of rows takes seconds, in which a server must go on answering.
    await yieldToOthers();
  }
  if (!files?.local) {
    const first = parseFlow(file, { ...variables, ...rows?.[0] }, options);
    await checkFiles(first, [first.options?.screenshotDir], new Files({ uploads: decodeUploads(uploads) }));
  }
  const tasks = urls.map((given, index): PlannedTask => {
    // The rest of the address may hold a row's secrets.
    const { origin, pathname, host } = parseUrl(given);
    const url = `${origin}${pathname}${rows ? `#row=${index + 1}` : ''}`;
    return {
      kind: 'run',
      key: `run ${index}`,
      url,
      host,
      depth: 0,
      secret: rows?.[index],
      repeatable: idempotent,
    };
  });
  const shown = { ...withAccessHidden(options), rows: rows?.length, idempotent };
  return {
    name,
    priority,
    concurrency,
    url: tasks[0]?.url.replace(ROW_MARK, ''),
    settings,
    shown,
    identity: [file, variables, rows, uploads],
    tasks,
  };
}

function inRow<T>(index: number, check: () => T): T {
  try {
    return check();
  } catch (error) {
    if (!(error instanceof GannetError)) throw error;
    throw new GannetError(error.code, `rows[${index}]: ${error.message}`, { details: error.details });
  }
}

function open(
  { flow: file, variables, uploads, local, ...options }: Settings,
  job: Job,
  { browsers, scraper, routing, pacer, models, cacheOf }: PageServices,
): Runner {
  const flowOf = (row: unknown): ReturnType<typeof parseFlow> =>
    parseFlow(file, { ...variables, ...Object(row) }, options);
  const floor = new PaceFloor(job);
  return {
    async run(task, { operation, keep }): Promise<TaskEnd> {
      const place = placeOf(task.url);
      const { signal, logger } = operation;
      const logs: LogEntry[] = [];
      const sink = async (artifact: Parameters<typeof keep>[0]): Promise<string> =>
        `/v1/jobs/${job.id}/artifacts/${await keep(artifact)}`;
      const flow = flowOf(task.secret);
      // A session may bring a proxy of its own.
      const hasSession = Boolean(options.session ?? flow.access?.session);
      const isProxied = hasSession || routing.isProxied({ proxy: options.proxy ?? flow.access?.proxy });
      await floor.wait(new URL(task.url), { isProxied }, pacer, operation);
      const startedAt = performance.now();
      const environment: RunEnvironment = {
        pool: await browsers.get(),
        routing,
        challenges: scraper.challenges,
        client: job.client,
        files: {
          local: Boolean(local),
          uploads: decodeUploads(uploads),
          sink: job.client === LOCAL_CALLER.client ? undefined : sink,
        },
        onStep: (step) => {
          if (step.status !== 'started' && logs.push(logEntryOf(step, place.row)) > MAX_STEPS_LOGGED)
            logs.shift();
        },
        advisor: new ModelUse(models),
        answers: cacheOf(job.client).answers,
        signal,
        logger,
      };
      const result = await runFlow(flow, { ...options, ...pathsOf(local, place.row) }, environment).catch(
        (error) => failure(task.url, GannetError.from(error).toJSON()),
      );
      // The engine knows better what it means that a run was stopped.
      signal.throwIfAborted();
      const meter = environment.advisor?.meter;
      const usage = { ...(meter && usageOf(meter)), browserMs: performance.now() - startedAt };
      return { ...endOf({ ...place, ...result }), logs, usage };
    },
    deadlineMs: (task) => timeLimitMs(flowOf(task.secret), options) + TASK_GRACE_MS,
    readyInMs: () => 0,
    close: async () => undefined,
  };
}

/** A step's URL and message are left out, as they may hold a row's values. */
function logEntryOf({ path, type, status, durationMs }: StepEvent, row: number | undefined): LogEntry {
  const level = status === 'failed' ? 'warn' : 'info';
  return {
    level,
    category: 'step',
    message: `${path} (${type}) ${status}.`,
    fields: { row, path, type, status, durationMs },
  };
}

/** Each row keeps its files in a folder of its own. */
function pathsOf(paths: LocalPaths = {}, row: number | undefined): LocalPaths {
  const own = (folder: string | undefined): string | undefined =>
    folder && row ? join(folder, `row-${row}`) : folder;
  return { ...paths, outputDir: own(paths.outputDir), fallbackDir: own(paths.fallbackDir) };
}

function endOf(result: RowResult): TaskEnd {
  if (result.status === 'failed')
    return { outcome: { status: 'failed', result, error: result.error, fatal: result.row === undefined } };
  return { outcome: { status: 'ok', result, warnings: result.warnings.map(({ code }) => code) } };
}

function failure(url: string, error: ErrorInfo): RowResult {
  const place = placeOf(url);
  return {
    ...place,
    status: 'failed',
    data: {},
    finalUrl: url.replace(ROW_MARK, ''),
    stepsExecuted: 0,
    warnings: [],
    error,
  };
}

function placeOf(url: string): Pick<RowResult, 'row' | 'url'> {
  const row = ROW_MARK.exec(url)?.[1];
  return { ...(row && { row: Number(row) }), url };
}
