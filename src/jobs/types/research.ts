import { type Reader, type Research, research as researchPages } from '../../agent/index.js';
import type { ResearchSettings } from '../../agent/schema.js';
import { readSource, type Source } from '../../content/index.js';
import { type ErrorInfo, GannetError, parseInput } from '../../core/index.js';
import { type Channel, parseUrl, withoutCredentials } from '../../net/index.js';
import { withAccessHidden } from '../../net/schema.js';
import { scrapeOptionsSchema } from '../../scrape/schema.js';
import type { Job } from '../../store/index.js';
import type { JobPlan, JobRoute, JobType, Runner } from '../engine/job-type.js';
import { TASK_GRACE_MS } from '../limits.js';
import { unpack } from '../pages/packing.js';
import { type PageServices, Visitor } from '../pages/visitor.js';
import { researchRequestSchema } from '../requests/agents.js';
import { runAgent } from './agent-task.js';

export const route: JobRoute = {
  summary: 'Fill one schema from many pages',
  description: "The job's one result holds the `data`, and each value's source in `evidence`.",
  request: researchRequestSchema,
  example: {
    urls: ['https://example.com'],
    schema: { type: 'object', properties: { purpose: { type: 'string' } } },
  },
};

/** Fills one schema from many pages. */
export default function research(services: PageServices): JobType<ResearchSettings> {
  return {
    plan: (request) => plan(request, services),
    open: (settings, job) => open(settings, job, services),
    failure,
    hasOneResult: true,
  };
}

async function plan(request: unknown, { models }: PageServices): Promise<JobPlan<ResearchSettings>> {
  const { name, priority, ...settings } = parseInput(researchRequestSchema, request, 'research options');
  const { urls, ...options } = settings;
  const tasks = urls
    .map((given) => withoutCredentials(parseUrl(given)))
    .slice(0, 1)
    .map(({ href, host }) => ({ kind: 'research', key: href, url: href, host, depth: 0 }));
  await models.get(settings.model);
  const shown = withAccessHidden(options);
  return { name, priority, url: tasks[0]?.url, concurrency: 1, settings, shown, identity: settings, tasks };
}

function open(settings: ResearchSettings, job: Job, services: PageServices): Runner {
  const visitor = new Visitor(job, settings.delayMs, services);
  const reader = readerOf(settings, visitor);
  return {
    run: (_task, context) =>
      runAgent(settings.budget, context, async (tools) => {
        const model = await services.models.get(settings.model);
        return context.operation.within(settings.timeoutMs, (operation) =>
          researchPages(settings, { ...tools, reader, model }, operation),
        );
      }),
    deadlineMs: () => settings.timeoutMs + TASK_GRACE_MS,
    readyInMs: () => 0,
    close: () => visitor.close(),
  };
}

function readerOf(research: ResearchSettings, visitor: Visitor): Reader {
  const { engine, headers, robots, solveCaptcha } = research;
  const settings = scrapeOptionsSchema.parse({ formats: [], engine, headers, solveCaptcha });
  const channels = new Map<URL, Channel>();
  const channelOf = async (start: URL): Promise<Channel> => {
    const channel = channels.get(start) ?? (await visitor.channelFor(start, research, { isSticky: true }));
    channels.set(start, channel);
    return channel;
  };
  return {
    async read({ url, start }, checkRedirect, operation): ReturnType<Reader['read']> {
      const obeysRobots = robots ?? checkRedirect !== undefined;
      const request = {
        url,
        settings,
        channel: await channelOf(start),
        headersOrigin: start,
        obeysRobots,
        keepsSource: true,
        checkRedirect,
      };
      const { page, source } = await visitor.visitInTurn(request, operation);
      if (page.status === 'failed') throw new GannetError(page.error.code, page.error.message, page.error);
      if (!source) throw new GannetError('internal_error', 'A page came without its source.');
      const document = await readSource(await unpack<Source>(source));
      return { document, finalUrl: page.finalUrl, warnings: page.warnings };
    },
    async allows({ url, start }, operation): Promise<boolean> {
      if (robots === false) return true;
      const cache = await visitor.robotsOn(await channelOf(start), operation);
      return (await cache.rulesFor(url, operation)).allows(url.href);
    },
  };
}

function failure(_url: string, error: ErrorInfo): Research {
  return {
    status: 'failed',
    data: null,
    evidence: {},
    missing: [],
    stoppedBy: 'error',
    pages: [],
    warnings: [],
    error,
  };
}
