import { loadRequestSchemas } from '../../jobs/index.js';
import type { Api } from '../api.js';
import { idParams, jobSchema } from '../shapes.js';
import { bodyOf, submissionSchema, submit } from '../submission.js';

export async function extractionRoutes(api: Api): Promise<void> {
  const { extractRequestSchema } = await loadRequestSchemas();

  api.post(
    '/v1/jobs/:id/extract',
    {
      config: { scope: 'submit' },
      schema: {
        summary: 'Extract again from the pages that a job stored',
        description: 'Starts a new job, which fetches nothing.',
        params: idParams,
        ...submissionSchema(extractRequestSchema),
        example: { extract: { fields: { title: 'h1' } } },
        response: { 202: jobSchema },
      },
    },
    async (request, reply) => {
      const pages = await request.jobs.storedPages(request.params.id);
      return reply.code(202).send(await submit(request, reply, 'extract', { ...bodyOf(request), pages }));
    },
  );
}
