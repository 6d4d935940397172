// What the routes that start a job have in common.
import type { FastifyReply, FastifyRequest, FastifySchema } from 'fastify';
import { z } from 'zod';
import { GannetError, isRecord } from '../core/index.js';
import type { JobRoute, Origin } from '../jobs/index.js';
import { submissionShape } from '../jobs/schema.js';
import type { Job } from '../store/index.js';
import type { Api } from './api.js';
import { jobSchema } from './shapes.js';

export const EXAMPLE_URL = 'https://example.com';

type Route = JobRoute & {
  /** The job type, which is served at `/v1/<type>`. */
  type: string;
  bodyLimit?: number;
  /** Where the body is not the type's request as it is. */
  translate?(body: Record<string, unknown>): Record<string, unknown>;
};

/** `POST /v1/<type>`, which answers 202 with the Job. */
export function jobRoute(api: Api, { type, request: schema, bodyLimit, translate, ...words }: Route): void {
  api.post(
    `/v1/${type}`,
    {
      config: { scope: 'submit' },
      bodyLimit,
      schema: { ...submissionSchema(schema), ...words, response: { 202: jobSchema } },
    },
    async (request, reply) => {
      const body = bodyOf(request);
      const job = await submit(request, reply, type, translate?.(body) ?? body);
      return reply.code(202).send(job);
    },
  );
}

export function submissionSchema(
  request: JobRoute['request'],
): Pick<FastifySchema, 'tags' | 'example' | 'engineBody' | 'headerNotes'> {
  const whole = (own: z.ZodObject): z.ZodType => own.safeExtend(submissionShape);
  const engineBody = Array.isArray(request) ? z.union(request.map(whole)) : whole(request);
  return {
    tags: ['Work'],
    example: [{ url: EXAMPLE_URL }, { urls: [EXAMPLE_URL] }].find(
      (body) => engineBody.safeParse(body).success,
    ),
    engineBody,
    headerNotes: {
      'Idempotency-Key': 'Sending the same request with the same key again gives the same job.',
    },
  };
}

export function bodyOf({ body = {} }: FastifyRequest): Record<string, unknown> {
  if (isRecord(body)) return body;
  throw new GannetError(
    'invalid_request',
    'The body must be a JSON object, such as { "url": "https://example.com" }.',
  );
}

/** Submits a job as the caller, tied to this request's id, span and idempotency key. */
export async function submit(
  request: FastifyRequest,
  reply: FastifyReply,
  type: string,
  body: unknown,
  origin: Origin = {},
): Promise<Job> {
  const job = await request.jobs.submit(type, body, {
    idempotencyKey: request.headers['idempotency-key']?.toString(),
    requestId: request.id,
    traceparent: request.traceparent,
    ...origin,
  });
  reply.headers({ location: `/v1/jobs/${job.id}`, 'x-job-id': job.id });
  request.log.info({ jobId: job.id, type, client: job.client }, 'Accepted a job.');
  return job;
}
