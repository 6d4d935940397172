import { GannetError, type Operation } from '../../core/index.js';
import { readSitemaps, type Scope } from '../../crawl/index.js';
import { type Channel, type FetchFile, headersFor } from '../../net/index.js';
import type { RunningTask, TaskContext, TaskEnd } from '../engine/job-type.js';
import { SITEMAPS_DEADLINE_MS } from '../limits.js';
import { type CrawlSettings, tasksOf } from './crawl-plan.js';
import { isRepeatable } from './page-task.js';
import type { Visitor } from './visitor.js';

type Crawl = {
  settings: CrawlSettings;
  scope: Scope;
  visitor: Visitor;
  channel: Channel;
};

/** Queues the URLs of a crawl's sitemaps as they are read. What cannot be read is a note on the job, not a failure. */
export async function discoverFromSitemaps(
  task: RunningTask,
  crawl: Crawl,
  { operation, discover }: TaskContext,
): Promise<TaskEnd> {
  try {
    await operation.within(SITEMAPS_DEADLINE_MS, (part) => queueUrls(task, crawl, discover, part));
  } catch (error) {
    if (!(error instanceof GannetError) || error.code === 'storage_failed' || operation.signal.aborted)
      throw error;
    operation.warn('sitemap_unreadable', `Could not read the sitemaps: ${error.message}`);
  }
  const notes = operation.warnings;
  return {
    outcome: { status: 'done' },
    logs: notes.map(({ code, message }) => ({
      level: 'warn',
      category: 'sitemap',
      message,
      fields: { code },
    })),
    state: notes.length > 0 ? { summary: { notes } } : undefined,
  };
}

async function queueUrls(
  task: RunningTask,
  { settings, scope, visitor, channel }: Crawl,
  discover: TaskContext['discover'],
  operation: Operation,
): Promise<void> {
  const { origins, sitemap } = scope.definition;
  const robots = await visitor.robotsOn(channel, operation);
  const named = task.input as string[] | undefined;
  const listed = named ?? (await robots.rulesFor(task.url, operation)).sitemaps;
  const obeysRobots = settings.robots ?? !named;
  const fetch: FetchFile = (url, part) => {
    const headers = headersFor(settings.headers ?? {}, new URL(settings.url), url);
    return visitor.fetchFile(url, { channel, obeysRobots, headers }, part);
  };
  let count = 0;
  for await (const urls of readSitemaps({ origins, listed }, fetch, operation)) {
    count += urls.length;
    if (!(await discover(tasksOf(scope.admit(urls), 1, isRepeatable(settings))))) return;
  }
  if (count > 0 || !(named || sitemap === 'only')) return;
  operation.warn(
    'no_sitemap',
    'No sitemap listed any URL. Name the sitemap itself, or let the crawl follow links.',
  );
}
