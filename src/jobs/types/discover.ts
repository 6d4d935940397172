import { z } from 'zod';
import { type ErrorInfo, parseInput } from '../../core/index.js';
import { type DiscoveryReport, discover as discoverIn, discoverOptionsSchema } from '../../flow/index.js';
import { parseUrl, withoutCredentials } from '../../net/index.js';
import { withAccessHidden } from '../../net/schema.js';
import type { Job } from '../../store/index.js';
import type { JobPlan, JobType, Runner } from '../engine/job-type.js';
import { TASK_GRACE_MS } from '../limits.js';
import { PaceFloor } from '../pages/pace-floor.js';
import type { PageServices } from '../pages/visitor.js';
import { jobLabelShape } from '../schema.js';

export const discoverRequestSchema = discoverOptionsSchema.extend({
  url: z.string().describe('The page.'),
  ...jobLabelShape,
});

export type DiscoverRequest = z.input<typeof discoverRequestSchema>;

export type DiscoverResult =
  ({ status: 'ok' } & DiscoveryReport) | { url: string; status: 'failed'; error: ErrorInfo };

type Settings = Omit<z.output<typeof discoverRequestSchema>, 'name' | 'priority'>;

/** Lists one page's fields, buttons and links. */
export default function discover(services: PageServices): JobType<Settings> {
  return {
    plan,
    open: (settings, job) => open(settings, job, services),
    failure: (url, error): DiscoverResult => ({ url, status: 'failed', error }),
    hasOneResult: true,
  };
}

function plan(request: unknown): JobPlan<Settings> {
  const { name, priority, ...settings } = parseInput(discoverRequestSchema, request, 'discover options');
  const { url: given, ...options } = settings;
  const { href: url, host } = withoutCredentials(parseUrl(given));
  const tasks = [{ kind: 'page', key: url, url, host, depth: 0 }];
  return {
    name,
    priority,
    url,
    concurrency: 1,
    settings,
    shown: withAccessHidden(options),
    identity: settings,
    tasks,
  };
}

function open({ url: given, timeoutMs, ...settings }: Settings, job: Job, services: PageServices): Runner {
  const url = parseUrl(given);
  return {
    run: (_task, { operation }) =>
      operation.within(timeoutMs, async (part) => {
        const channel = await services.routing.open(url, settings, { client: job.client });
        await new PaceFloor(job).wait(url, channel, services.pacer, part);
        const startedAt = performance.now();
        const report = await discoverIn(
          await services.browsers.get(),
          { url, channel, challenges: services.scraper.challenges },
          settings,
          part,
        );
        const result: DiscoverResult = { status: 'ok', ...report };
        return {
          outcome: { status: 'ok', result, engine: 'browser' },
          usage: { browserMs: performance.now() - startedAt },
        };
      }),
    deadlineMs: () => timeoutMs + TASK_GRACE_MS,
    readyInMs: () => 0,
    close: async () => undefined,
  };
}
