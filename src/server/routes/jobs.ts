import { jobFilterSchema } from '../../jobs/schema.js';
import type { Api } from '../api.js';
import { listOf, listQuery, listSchema } from '../http/lists.js';
import { idParams, jobSchema } from '../shapes.js';

const tags = ['Jobs'];
const oneJob = { tags, params: idParams, response: { 200: jobSchema } };

export function jobRoutes(api: Api): void {
  api.get(
    '/v1/jobs',
    {
      config: { scope: 'read' },
      schema: {
        summary: 'List jobs, newest first',
        description: "An admin key sees every client's.",
        tags,
        querystring: jobFilterSchema.omit({ before: true }).extend(listQuery.shape),
        response: { 200: listSchema(jobSchema) },
      },
    },
    async ({ jobs, query: { cursor, limit, ...filter } }) =>
      listOf(await jobs.list({ ...filter, before: cursor, limit: limit + 1 }), limit, ({ id }) => id),
  );

  api.get(
    '/v1/jobs/:id',
    { config: { scope: 'read' }, schema: { summary: "Get a job's status and summary", ...oneJob } },
    ({ jobs, params }) => jobs.get(params.id),
  );

  const config = { scope: 'submit' } as const;
  api.delete(
    '/v1/jobs/:id',
    {
      config,
      schema: { summary: 'Cancel a job', description: 'Its results stay. 409 once it has ended.', ...oneJob },
    },
    ({ jobs, params }) => jobs.cancel(params.id),
  );
  api.post(
    '/v1/jobs/:id/pause',
    { config, schema: { summary: 'Pause a job', ...oneJob } },
    ({ jobs, params }) => jobs.pause(params.id),
  );
  api.post(
    '/v1/jobs/:id/resume',
    { config, schema: { summary: 'Resume a job', ...oneJob } },
    ({ jobs, params }) => jobs.requeue(params.id, 'resume'),
  );
  api.post(
    '/v1/jobs/:id/retry',
    { config, schema: { summary: "Redo an ended job's failed items", ...oneJob } },
    ({ jobs, params }) => jobs.requeue(params.id, 'retry'),
  );
}
