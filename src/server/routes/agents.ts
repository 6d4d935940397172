import { loadRequestSchemas } from '../../jobs/index.js';
import type { Api } from '../api.js';
import { EXAMPLE_URL, jobRoute } from '../submission.js';

export async function agentRoutes(api: Api): Promise<void> {
  const { generateRequestSchema, researchRequestSchema } = await loadRequestSchemas();

  jobRoute(api, {
    type: 'generate',
    summary: 'Have a model write a flow, and test it',
    description: "Testing runs the flow, which may submit forms. The job's one result holds the `flow`.",
    request: generateRequestSchema,
    example: { url: EXAMPLE_URL, prompt: 'Read the heading and every link.' },
  });

  jobRoute(api, {
    type: 'research',
    summary: 'Fill one schema from many pages',
    description: "The job's one result holds the `data`, and each value's source in `evidence`.",
    request: researchRequestSchema,
    example: { urls: [EXAMPLE_URL], schema: { type: 'object', properties: { purpose: { type: 'string' } } } },
  });
}
