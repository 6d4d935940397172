import { z } from 'zod';
import { urt } from '../../reviews/index.js';
import type { Api } from '../api.js';
import { type DeskOf, operationsOf, paginated, read, submit } from './operation.js';

const operation = operationsOf('Spans');
const params = z.object({ span_id: z.string() });

export function spanRoutes(api: Api, deskOf: DeskOf): void {
  api.get(
    '/spans',
    {
      config: read,
      schema: {
        ...operation('listSpans', 'List spans, the latest written first'),
        querystring: urt.spanFilterSchema,
        response: { 200: paginated(urt.spanSchema) },
      },
    },
    async (request) => (await deskOf(request)).spans.list(request.query),
  );
  api.post(
    '/spans',
    {
      config: submit,
      schema: {
        ...operation('createSpan', 'Add a span'),
        body: urt.spanCreateSchema,
        response: { 201: urt.spanSchema },
      },
    },
    async (request, reply) => reply.code(201).send(await (await deskOf(request)).spans.create(request.body)),
  );
  api.post(
    '/spans/batch',
    {
      config: submit,
      schema: {
        ...operation('batchCreateSpans', 'Add up to 100 spans, each of which may fail alone'),
        engineBody: urt.spanBatchSchema,
        response: { 200: urt.batchResultSchema },
      },
    },
    async (request) => (await deskOf(request)).spans.createMany((request.body ?? {}) as urt.SpanBatch),
  );
  api.get(
    '/spans/:span_id',
    {
      config: read,
      schema: { ...operation('getSpan', 'Get a span'), params, response: { 200: urt.spanSchema } },
    },
    async (request) => (await deskOf(request)).spans.get(request.params.span_id),
  );
  api.patch(
    '/spans/:span_id',
    {
      config: submit,
      schema: {
        ...operation('updateSpan', "Change or confirm a span's classification"),
        params,
        body: urt.spanUpdateSchema,
        response: { 200: urt.spanSchema },
      },
    },
    async (request) => (await deskOf(request)).spans.update(request.params.span_id, request.body),
  );
  api.delete(
    '/spans/:span_id',
    {
      config: submit,
      schema: { ...operation('deleteSpan', 'Delete a span'), params, response: { 204: {} } },
    },
    async (request, reply) =>
      reply.code(204).send(await (await deskOf(request)).spans.delete(request.params.span_id)),
  );
}
