import type { z } from 'zod';
import { GannetError, parseInput } from '../../core/index.js';
import { parseUrl, withoutCredentials } from '../../net/index.js';
import type { Job } from '../../store/index.js';
import type { JobPlan, JobType, PlannedTask, Runner } from '../engine/job-type.js';
import { TASK_GRACE_MS } from '../limits.js';
import { endOfVisit, POSTPONED, pageOfFailure, shownOptions } from '../pages/page-task.js';
import { type PageServices, Visitor } from '../pages/visitor.js';
import { batchRequestSchema } from '../schema.js';

const MAX_BAD_ENTRY_SHOWN = 200;

type Request = z.output<typeof batchRequestSchema>;
type Settings = Omit<Request, 'urls' | 'name' | 'priority'>;

/** Scrapes each URL of a list. */
export function batch(services: PageServices): JobType<Settings> {
  return {
    name: 'batch',
    plan,
    open: (settings, job) => open(settings, job, services),
    failure: pageOfFailure,
  };
}

function plan(request: unknown): JobPlan<Settings> {
  const { urls, name, priority, ...settings } = parseInput(batchRequestSchema, request, 'batch options');
  const { concurrency, delayMs: _, ...work } = settings;
  const seen = new Set<string>();
  const tasks = urls.map((entry, index) => {
    const task = taskOf(entry, index);
    if (!seen.has(task.key)) {
      seen.add(task.key);
      return task;
    }
    return {
      ...task,
      key: `entry ${index}`,
      skip: { code: 'duplicate', message: 'It is on the list more than once.' },
    };
  });
  return {
    name,
    priority,
    concurrency,
    settings,
    shown: shownOptions(settings),
    identity: [urls, work],
    tasks,
  };
}

function taskOf(entry: Request['urls'][number], index: number): PlannedTask {
  const { url: text, error: fault } = typeof entry === 'string' ? { url: entry, error: undefined } : entry;
  const bad = (message: string): PlannedTask => {
    const url = text
      .slice(0, 10 * MAX_BAD_ENTRY_SHOWN)
      .replace(/\/\/[^/]*@/, '//')
      .slice(0, MAX_BAD_ENTRY_SHOWN);
    return { kind: 'bad_entry', key: `entry ${index}`, url, host: '', depth: 0, input: message };
  };
  if (fault !== undefined) return bad(fault);
  try {
    const given = parseUrl(text);
    const { href, host } = withoutCredentials(given);
    return {
      kind: 'page',
      key: href,
      url: href,
      host,
      depth: 0,
      secret: given.href === href ? undefined : given.href,
    };
  } catch (error) {
    if (error instanceof GannetError) return bad(error.message);
    throw error;
  }
}

function open(settings: Settings, job: Job, services: PageServices): Runner {
  const visitor = new Visitor(job, settings.delayMs, services);
  return {
    run: async (task, { operation }) => {
      if (task.kind === 'bad_entry') throw new GannetError('invalid_request', String(task.input));
      const url = new URL(String(task.secret ?? task.url));
      const route = await services.routing.routeFor(url, operation);
      const request = { url, settings, route, obeysRobots: settings.robots === true, keepsSource: true };
      const visit = await visitor.visit(request, operation);
      return visit ? endOfVisit(task, visit) : POSTPONED;
    },
    deadlineMs: () => settings.timeoutMs + TASK_GRACE_MS,
    readyInMs: (host) => visitor.readyInMs(host),
    close: () => visitor.close(),
  };
}
