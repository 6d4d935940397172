import { z } from 'zod';
import { isRecord } from '../../core/index.js';
import { flowFileSchema, formInstructionsSchema } from '../../flow/index.js';
import { type DiscoverResult, loadRequestSchemas } from '../../jobs/index.js';
import { submissionShape } from '../../jobs/schema.js';
import type { Api } from '../api.js';
import { MAX_UPLOAD_BODY_BYTES } from '../limits.js';
import { reasonSchema, refusalSchema } from '../shapes.js';
import { bodyOf, EXAMPLE_URL, jobRoute, submissionSchema, submit } from '../submission.js';

const values = z.record(z.string(), z.unknown());

const discoverySchema = z
  .looseObject({
    url: z.string(),
    finalUrl: z.string(),
    title: z.string(),
    elements: z.array(z.looseObject({ kind: z.string(), label: z.string(), selector: z.string() })),
    screenshot: z.string().optional().describe('A PNG in base64.'),
    draft: z.object({ instructions: values, data: values, notes: z.array(z.string()) }).optional(),
    warnings: z.array(reasonSchema),
  })
  .meta({ id: 'Discovery' });

export async function flowRoutes(api: Api): Promise<void> {
  const { flowRequestSchema, discoverRequestSchema } = await loadRequestSchemas();
  const { flow, local, ...jobShape } = flowRequestSchema.shape;
  const jobKeys = new Set(Object.keys({ ...jobShape, ...submissionShape }));

  jobRoute(api, {
    type: 'flow',
    summary: 'Run a flow or form instructions',
    description: "The body is the flow or the instructions, with the job's options beside its own keys.",
    request: [flowFileSchema.extend(jobShape), formInstructionsSchema.safeExtend(jobShape)],
    example: { startUrl: EXAMPLE_URL, steps: [{ type: 'extract', name: 'heading', selector: 'h1' }] },
    bodyLimit: MAX_UPLOAD_BODY_BYTES,
    translate: (body) => {
      if (isRecord(body.flow)) return body;
      const entries = Object.entries(body);
      const file = Object.fromEntries(entries.filter(([key]) => !jobKeys.has(key)));
      return { ...Object.fromEntries(entries.filter(([key]) => jobKeys.has(key))), flow: file };
    },
  });

  api.post(
    '/v1/discover',
    {
      config: { scope: 'submit' },
      schema: {
        summary: "List a page's fields, buttons and links",
        description: 'It can draft form instructions. Answers 422 if the page does not load.',
        ...submissionSchema(discoverRequestSchema),
        response: { 200: discoverySchema, 422: refusalSchema },
      },
    },
    async (request, reply) => {
      const { id } = await submit(request, reply, 'discover', bodyOf(request));
      const result = await request.jobs.outcome<DiscoverResult>(id, { signal: request.ended });
      if (result.status === 'failed') {
        // The usual status of a code such as `not_found` would blame this server for what the site said.
        const { code, message } = result.error;
        return reply.code(422).send({ error: { code, message, requestId: request.id } });
      }
      const { status: _, ...report } = result;
      return report;
    },
  );
}
