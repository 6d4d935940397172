// Errors as the URT contract words them.
import type { FastifyReply, FastifyRequest } from 'fastify';
import { z } from 'zod';
import { fieldErrorsOf } from '../../reviews/index.js';
import { refuse } from '../http/refusals.js';
import { MAX_PROBLEMS_SENT } from '../limits.js';

export const validationErrorSchema = z
  .object({
    code: z.literal('VALIDATION_ERROR'),
    message: z.string(),
    field_errors: z.array(z.object({ field: z.string(), message: z.string(), code: z.string() })),
  })
  .meta({ id: 'UrtValidationError' });

export const errorSchema = z
  .object({
    error: z.object({
      code: z.string(),
      message: z.string(),
      details: z.record(z.string(), z.unknown()).optional(),
      request_id: z.string(),
    }),
  })
  .meta({ id: 'UrtError' });

/** A 400 alone has no envelope. */
export function sendError(thrown: unknown, request: FastifyRequest, reply: FastifyReply): void {
  const error = refuse(thrown, request, reply);
  const { message, details } = error;
  if (error.code === 'invalid_request') {
    const field_errors = fieldErrorsOf(error).slice(0, MAX_PROBLEMS_SENT);
    reply.send({ code: 'VALIDATION_ERROR', message, field_errors });
    return;
  }
  const code = details?.allowed_transitions ? 'INVALID_TRANSITION' : error.code.toUpperCase();
  reply.send({ error: { code, message, details, request_id: request.id } });
}
