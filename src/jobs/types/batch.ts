import type { z } from 'zod';
import { GannetError, invalidInput, parseInput } from '../../core/index.js';
import { parseUrl, withoutCredentials, wouldSpread } from '../../net/index.js';
import type { Job } from '../../store/index.js';
import type { JobPlan, JobType, PlannedTask, Runner } from '../engine/job-type.js';
import { TASK_GRACE_MS } from '../limits.js';
import { withModel } from '../model/with-model.js';
import {
  endOfVisit,
  isRepeatable,
  POSTPONED,
  pageOfFailure,
  refuseBadActions,
  shownOptions,
} from '../pages/page-task.js';
import { type PageServices, Visitor } from '../pages/visitor.js';
import { batchRequestSchema } from '../schema.js';

const MAX_BAD_ENTRY_SHOWN = 200;
const REPEATED = { code: 'duplicate', message: 'It is on the list more than once.' };

type Request = z.output<typeof batchRequestSchema>;
type Settings = Omit<Request, 'urls' | 'name' | 'priority'>;
type Entry = Exclude<Request['urls'][number], string>;

/** Scrapes each URL of a list. */
export default function batch(services: PageServices, { hasOneResult = false } = {}): JobType<Settings> {
  return withModel(services, {
    plan: (request) => plan(parseInput(batchRequestSchema, request, 'batch options'), services),
    open: (settings, job) => open(settings, job, services),
    failure: pageOfFailure,
    hasOneResult,
  });
}

async function plan(
  { urls, name, priority, ...settings }: Request,
  services: PageServices,
): Promise<JobPlan<Settings>> {
  const entries = urls.map((entry): Entry => (typeof entry === 'string' ? { url: entry } : entry));
  for (const { actions } of [settings, ...entries]) {
    if (actions && settings.engine === 'http') {
      const message = 'actions cannot be done over plain HTTP. Use "auto" or "browser".';
      throw invalidInput('batch options', [{ path: 'engine', message }]);
    }
    await refuseBadActions(actions, services);
  }
  const seen = new Set<string>();
  const tasks = entries.map((entry, index) => {
    const task = taskOf(entry, `entry ${index}`, settings);
    const isRepeated = seen.has(task.key);
    seen.add(task.key);
    return isRepeated ? { ...task, key: `entry ${index}`, skip: REPEATED } : task;
  });
  const pages = tasks.filter(({ kind }) => kind === 'page').map(({ url }) => url);
  if (settings.cookies !== undefined && wouldSpread(settings.cookies, pages)) {
    const message =
      'they name no domain, and the list holds several hosts, each of which would get them. Give a cookies.txt or JSON export, or run a batch for each host.';
    throw invalidInput('batch options', [{ path: 'cookies', message }]);
  }
  const { concurrency, delayMs: _, budget: __, ...work } = settings;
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

function taskOf({ url: text, actions, error }: Entry, ownKey: string, settings: Settings): PlannedTask {
  const given = error ?? urlOrFault(text);
  if (typeof given === 'string') {
    const url = text
      .slice(0, 10 * MAX_BAD_ENTRY_SHOWN)
      .replace(/\/\/[^/]*@/, '//')
      .slice(0, MAX_BAD_ENTRY_SHOWN);
    return { kind: 'bad_entry', key: ownKey, url, host: '', depth: 0, input: given };
  }
  const { href, host } = withoutCredentials(given);
  const isPlain = given.href === href && !actions;
  return {
    kind: 'page',
    // With its own login or steps, an entry may give another page than the same URL does elsewhere.
    key: isPlain ? href : ownKey,
    url: href,
    host,
    depth: 0,
    secret: isPlain ? undefined : { url: given.href, actions },
    repeatable: isRepeatable({ ...settings, actions: actions ?? settings.actions }),
  };
}

function urlOrFault(text: string): URL | string {
  try {
    return parseUrl(text);
  } catch (error) {
    if (error instanceof GannetError) return error.message;
    throw error;
  }
}

function open(shared: Settings, job: Job, services: PageServices): Runner {
  const visitor = new Visitor(job, shared.delayMs, services);
  return {
    run: async (task, { operation, meter }) => {
      if (task.kind === 'bad_entry') throw new GannetError('invalid_request', String(task.input));
      const entry: Entry = (task.secret as Entry | undefined) ?? { url: task.url };
      const url = new URL(entry.url);
      const settings = { ...shared, actions: entry.actions ?? shared.actions };
      const channel = await visitor.channelFor(url, settings);
      const request = {
        url,
        settings,
        channel,
        obeysRobots: shared.robots === true,
        keepsSource: true,
        meter,
      };
      const visit = await visitor.visit(request, operation);
      return visit ? endOfVisit(task, visit) : POSTPONED;
    },
    deadlineMs: () => shared.timeoutMs + TASK_GRACE_MS,
    readyInMs: (host) => visitor.readyInMs(host),
    close: () => visitor.close(),
  };
}
