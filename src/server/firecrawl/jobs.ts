// Crawls and batches.
import type { FastifyRequest } from 'fastify';
import { GannetError } from '../../core/index.js';
import type { Gannet } from '../../gannet.js';
import type { Jobs } from '../../jobs/index.js';
import type { Page } from '../../scrape/index.js';
import type { Job } from '../../store/index.js';
import type { Api } from '../api.js';
import { limitStreams } from '../http/event-stream.js';
import { MAX_LIST_LENGTH } from '../limits.js';
import { idParams } from '../shapes.js';
import { codeOf } from './errors.js';
import { sortUrls, translateBatch, translateCrawl } from './job-options.js';
import { MAX_ERRORS_LISTED } from './limits.js';
import { batchSchema, crawlSchema, pagingSchema } from './schema.js';
import { meansOf, start } from './start.js';
import { documentsOf, statusOf } from './status.js';
import { isOfKind, type ViewedJob, viewed, warningOf } from './view.js';
import { isUpgrade, watch } from './watcher.js';

const PATHS = ['/crawl', '/batch/scrape'];
const submitting = { scope: 'submit' } as const;
const reading = { scope: 'read' } as const;

type Failure = { id: string; url: string; error: string; code: string; timestamp: string };

export function jobRoutes(api: Api, gannet: Gannet): void {
  api.post('/crawl', { config: submitting, schema: { body: crawlSchema } }, async (request, reply) => {
    const translation = translateCrawl(request.body, await meansOf(gannet, request.body.scrapeOptions));
    return started(request, await start(reply, 'crawl', 'crawl', translation));
  });

  api.post('/batch/scrape', { config: submitting, schema: { body: batchSchema } }, async (request, reply) => {
    const { urls, invalidURLs } = sortUrls(request.body);
    const translation = translateBatch(request.body, urls, await meansOf(gannet, request.body));
    return { ...started(request, await start(reply, 'batch', 'batch_scrape', translation)), invalidURLs };
  });

  api.post('/crawl/params-preview', { config: submitting }, () => {
    throw new GannetError(
      'invalid_request',
      'Gannet makes no options from a prompt. Give includePaths and excludePaths.',
    );
  });

  api.get('/crawl/active', { config: reading }, async ({ jobs }) => ({
    success: true,
    crawls: (await activeCrawls(jobs)).map(({ id, client, url, options }) => ({
      id,
      teamId: client,
      url,
      options,
    })),
  }));

  for (const path of PATHS) {
    api.delete(
      `${path}/:id`,
      { config: submitting, schema: { params: idParams } },
      async ({ jobs, params }) => {
        await jobs.cancel((await jobOf(jobs, params.id)).id);
        return { success: true, status: 'cancelled' };
      },
    );
    api.get(
      `${path}/:id/errors`,
      { config: reading, schema: { params: idParams } },
      async ({ jobs, params }) => errorsOf(jobs, await jobOf(jobs, params.id)),
    );
  }
}

export function statusRoutes(api: Api, gannet: Gannet): void {
  limitStreams(api);
  // The SDK gives up waiting at a 429, and takes one on a later page for the end of the documents.
  const options = {
    config: { ...reading, passesRateLimit: true },
    schema: { params: idParams, querystring: pagingSchema },
  };
  for (const path of PATHS) {
    api.get(`${path}/:id`, options, async (request, reply) => {
      const { jobs, params, query } = request;
      const job = await jobOf(jobs, params.id);
      if (isUpgrade(request)) return watch(gannet, job, reply);
      const { data, after } = await documentsOf(gannet, jobs, job, query);
      const next =
        after && `${ownUrlOf(request)}?after=${after}${query.limit ? `&limit=${query.limit}` : ''}`;
      return { ...statusOf(job), next, data };
    });
  }
}

async function jobOf(jobs: Jobs, id: string): Promise<ViewedJob> {
  return viewed(await jobs.get(id), 'crawl', 'batch_scrape');
}

function started(request: FastifyRequest, { id, view }: ViewedJob): object {
  return { success: true, id, url: `${ownUrlOf(request)}/${id}`, warning: warningOf(view.warnings) };
}

/** As the caller would write it, also from behind a proxy. It is only ever given back to that caller. */
function ownUrlOf({ headers, host, protocol, url }: FastifyRequest): string {
  const forwarded = (name: string): string | undefined =>
    headers[`x-forwarded-${name}`]?.toString().split(',')[0];
  const prefix = forwarded('prefix')?.replace(/\/$/, '') ?? '';
  return `${forwarded('proto') ?? protocol}://${forwarded('host') ?? host}${prefix}${url.replace(/\/?(?:\?.*)?$/s, '')}`;
}

async function activeCrawls(jobs: Jobs): Promise<Job[]> {
  const byId = new Map<string, Job>();
  for (const status of ['queued', 'processing', 'paused'] as const) {
    const filter = { type: 'crawl', status, client: jobs.caller.client, limit: MAX_LIST_LENGTH };
    for (const job of await jobs.list(filter)) if (isOfKind(job, ['crawl'])) byId.set(job.id, job);
  }
  return [...byId.values()];
}

async function errorsOf(jobs: Jobs, { id }: Job): Promise<{ errors: Failure[]; robotsBlocked: string[] }> {
  const errors: Failure[] = [];
  const robotsBlocked: string[] = [];
  for await (const { seq, result } of jobs.numberedResults(id, { status: 'failed' })) {
    const { url, error, fetchedAt } = result as Page & { status: 'failed' };
    const failure = {
      id: `${id}-${seq}`,
      url,
      error: error.message,
      code: codeOf(error.code),
      timestamp: fetchedAt,
    };
    if (errors.push(failure) === MAX_ERRORS_LISTED) break;
  }
  for await (const { url, reason } of jobs.items(id, { status: 'skipped' }))
    if (reason?.code === 'robots_disallowed' && robotsBlocked.push(url) === MAX_ERRORS_LISTED) break;
  return { errors, robotsBlocked };
}
