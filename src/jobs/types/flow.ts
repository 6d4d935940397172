import { join } from 'node:path';
import type { z } from 'zod';
import { type ErrorInfo, GannetError, parseInput } from '../../core/index.js';
import { type FlowResult, parseFlow, refuseUnavailable, runFlow, timeLimitMs } from '../../flow/index.js';
import { parseUrl } from '../../net/index.js';
import type { JobPlan, JobType, PlannedTask, Runner, TaskEnd } from '../engine/job-type.js';
import { TASK_GRACE_MS } from '../limits.js';
import type { LocalPaths } from '../local-access.js';
import type { PageServices } from '../pages/visitor.js';
import { flowRequestSchema } from './flow-request.js';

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
export function flow(services: PageServices): JobType<Settings> {
  return { plan, open: (settings) => open(settings, services), failure };
}

function plan(request: unknown): JobPlan<Settings> {
  const { rows, name, priority, concurrency, idempotent, local, ...rest } = parseInput(
    flowRequestSchema,
    request,
    'flow job',
  );
  const settings = { ...rest, local: local?.paths };
  const { flow: file, variables, ...options } = rest;
  const check = (values: object): string => {
    const parsed = parseFlow(file, { ...variables, ...values }, options);
    refuseUnavailable(parsed.unavailable);
    return parsed.url;
  };
  const urls = rows?.map((row, index) => inRow(index, () => check(row))) ?? [check({})];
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
  const shown = { ...options, rows: rows?.length, idempotent };
  return {
    name,
    priority,
    concurrency,
    url: tasks[0]?.url.replace(ROW_MARK, ''),
    settings,
    shown,
    identity: [file, variables, rows],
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
  { flow: file, variables, local, ...options }: Settings,
  { browsers, routing }: PageServices,
): Runner {
  const flowOf = (row: unknown): ReturnType<typeof parseFlow> =>
    parseFlow(file, { ...variables, ...Object(row) }, options);
  return {
    async run(task, { operation }): Promise<TaskEnd> {
      const place = placeOf(task.url);
      const { signal, logger } = operation;
      const environment = {
        pool: await browsers.get(),
        routing,
        files: { local: Boolean(local) },
        signal,
        logger,
      };
      const result = await runFlow(
        flowOf(task.secret),
        { ...options, ...pathsOf(local, place.row) },
        environment,
      ).catch((error) => failure(task.url, GannetError.from(error).toJSON()));
      // The engine knows better what it means that a run was stopped.
      signal.throwIfAborted();
      return endOf({ ...place, ...result });
    },
    deadlineMs: (task) => timeLimitMs(flowOf(task.secret), options) + TASK_GRACE_MS,
    readyInMs: () => 0,
    close: async () => undefined,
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
