import { z } from 'zod';
import { urt } from '../../reviews/index.js';
import type { Api } from '../api.js';
import { type DeskOf, operationsOf, paginated, read, submit } from './operation.js';

const operation = operationsOf('Reviews');
const params = z.object({ review_id: z.string() });

export function reviewRoutes(api: Api, deskOf: DeskOf): void {
  api.get(
    '/reviews',
    {
      config: read,
      schema: {
        ...operation('listReviews', 'List reviews, the latest written first'),
        querystring: urt.reviewFilterSchema,
        response: { 200: paginated(urt.reviewSchema) },
      },
    },
    async (request) => (await deskOf(request)).reviews.list(request.query),
  );
  api.post(
    '/reviews',
    {
      config: submit,
      schema: {
        ...operation('createReview', 'Add a review'),
        body: urt.reviewCreateSchema,
        example: { source: 'custom', business_id: 'harbour-cafe', review_text: 'The service was very slow.' },
        response: { 201: urt.reviewSchema },
      },
    },
    async (request, reply) =>
      reply.code(201).send(await (await deskOf(request)).reviews.create(request.body)),
  );
  api.get(
    '/reviews/:review_id',
    {
      config: read,
      schema: {
        ...operation('getReview', 'Get a review'),
        params,
        querystring: urt.reviewViewSchema,
        response: { 200: urt.reviewSchema },
      },
    },
    async (request) => (await deskOf(request)).reviews.get(request.params.review_id, request.query),
  );
  api.patch(
    '/reviews/:review_id',
    {
      config: submit,
      schema: {
        ...operation('updateReview', "Change a review's metadata"),
        params,
        body: urt.reviewUpdateSchema,
        response: { 200: urt.reviewSchema },
      },
    },
    async (request) => (await deskOf(request)).reviews.update(request.params.review_id, request.body),
  );
  api.delete(
    '/reviews/:review_id',
    {
      config: submit,
      schema: {
        ...operation('deleteReview', 'Delete a review and its spans'),
        params,
        response: { 204: {} },
      },
    },
    async (request, reply) =>
      reply.code(204).send(await (await deskOf(request)).reviews.delete(request.params.review_id)),
  );
  api.post(
    '/reviews/:review_id/classify',
    {
      config: submit,
      schema: {
        ...operation('classifyReview', 'Split a review into classified spans, and gather its issues'),
        params,
        body: urt.classifyRequestSchema,
        example: { profile: 'standard' },
        response: { 200: urt.classifyResultSchema },
      },
    },
    async (request) =>
      (await deskOf(request)).reviews.classify(request.params.review_id, request.body, {
        signal: request.ended,
      }),
  );
}
