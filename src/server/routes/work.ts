import { invalidInput } from '../../core/index.js';
import { declaredRoutes } from '../../jobs/index.js';
import { batchRequestSchema, scrapeRequestSchema } from '../../jobs/schema.js';
import type { Page } from '../../scrape/index.js';
import type { Api } from '../api.js';
import { MAX_BATCH_URLS } from '../limits.js';
import { pageSchema } from '../shapes.js';
import { bodyOf, jobRoute, submissionSchema, submit } from '../submission.js';

export async function workRoutes(api: Api): Promise<void> {
  api.post(
    '/v1/scrape',
    {
      config: { scope: 'submit' },
      schema: {
        summary: 'Scrape one page',
        description: 'Answers 200 also when the page failed. It is kept as a job, which `X-Job-Id` names.',
        ...submissionSchema(scrapeRequestSchema),
        response: { 200: pageSchema },
      },
    },
    async (request, reply) => {
      const { id } = await submit(request, reply, 'scrape', bodyOf(request));
      return request.jobs.outcome<Page>(id, { signal: request.ended });
    },
  );
  jobRoute(api, {
    type: 'batch',
    summary: 'Scrape a list of URLs',
    request: batchRequestSchema.safeExtend({ urls: batchRequestSchema.shape.urls.max(MAX_BATCH_URLS) }),
    translate: limitedBatch,
  });
  for (const route of await declaredRoutes()) jobRoute(api, route);
}

/** The engine takes longer lists, but storing one would hold up other callers. */
function limitedBatch(body: Record<string, unknown>): Record<string, unknown> {
  if (!Array.isArray(body.urls) || body.urls.length <= MAX_BATCH_URLS) return body;
  throw invalidInput('batch options', [
    { path: 'urls', message: `a batch takes ${MAX_BATCH_URLS} URLs. Split the list.` },
  ]);
}
