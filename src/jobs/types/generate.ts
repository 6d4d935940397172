import { type Generation, generate as generateFlow } from '../../agent/index.js';
import type { GenerateSettings } from '../../agent/schema.js';
import { type ErrorInfo, parseInput } from '../../core/index.js';
import { parseUrl } from '../../net/index.js';
import { withAccessHidden } from '../../net/schema.js';
import type { Job } from '../../store/index.js';
import type { JobPlan, JobRoute, JobType, Runner } from '../engine/job-type.js';
import { TASK_GRACE_MS } from '../limits.js';
import { PaceFloor } from '../pages/pace-floor.js';
import type { PageServices } from '../pages/visitor.js';
import { generateRequestSchema } from '../requests/agents.js';
import { runAgent } from './agent-task.js';

export const route: JobRoute = {
  summary: 'Have a model write a flow, and test it',
  description: "Testing runs the flow, which may submit forms. The job's one result holds the `flow`.",
  request: generateRequestSchema,
  example: { url: 'https://example.com', prompt: 'Read the heading and every link.' },
};

/** Has a model write a flow, and tests it. */
export default function generate(services: PageServices): JobType<GenerateSettings> {
  return {
    plan: (request) => plan(request, services),
    open: (settings, job) => open(settings, job, services),
    failure,
    hasOneResult: true,
  };
}

async function plan(request: unknown, { models }: PageServices): Promise<JobPlan<GenerateSettings>> {
  const { name, priority, ...settings } = parseInput(generateRequestSchema, request, 'generate options');
  const { url: given, variables, prompt, hints, ...options } = settings;
  const { origin, pathname, host } = parseUrl(given);
  await models.get(settings.model);
  const url = origin + pathname;
  // A test run may submit a form.
  const tasks = [{ kind: 'generate', key: url, url, host, depth: 0, repeatable: !settings.test }];
  const shown = { ...withAccessHidden(options), variables: Object.keys(variables) };
  return { name, priority, url, concurrency: 1, settings, shown, identity: settings, tasks };
}

function open(
  settings: GenerateSettings,
  job: Job,
  { browsers, routing, models, pacer, scraper }: PageServices,
): Runner {
  return {
    run: (task, context) =>
      runAgent(settings.budget, context, async (tools) => {
        const [pool, model] = await Promise.all([browsers.get(), models.get(settings.model)]);
        // A session may bring a proxy of its own.
        const isProxied = settings.session !== undefined || routing.isProxied(settings);
        await new PaceFloor(job).wait(new URL(task.url), { isProxied }, pacer, context.operation);
        const environment = { pool, routing, challenges: scraper.challenges, client: job.client };
        return context.operation.within(settings.timeoutMs, (operation) =>
          generateFlow(settings, { ...tools, ...environment, model }, operation),
        );
      }),
    deadlineMs: () => settings.timeoutMs + TASK_GRACE_MS,
    readyInMs: () => 0,
    close: async () => undefined,
  };
}

function failure(url: string, error: ErrorInfo): Generation {
  return { url, status: 'failed', error, attempts: [], warnings: [] };
}
