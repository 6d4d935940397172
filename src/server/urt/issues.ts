import { z } from 'zod';
import { urt } from '../../reviews/index.js';
import type { Api } from '../api.js';
import { type DeskOf, operationsOf, paginated, read, submit } from './operation.js';

const operation = operationsOf('Issues');
const ofOne = { params: z.object({ issue_id: z.string() }), response: { 200: urt.issueSchema } };

export function issueRoutes(api: Api, deskOf: DeskOf): void {
  api.get(
    '/issues',
    {
      config: read,
      schema: {
        ...operation('listIssues', 'List issues'),
        querystring: urt.issueFilterSchema,
        response: { 200: paginated(urt.issueSchema) },
      },
    },
    async (request) => (await deskOf(request)).issues.list(request.query),
  );
  api.post(
    '/issues',
    {
      config: submit,
      schema: {
        ...operation('createIssue', 'Raise an issue from spans'),
        body: urt.issueCreateSchema,
        response: { 201: urt.issueSchema },
      },
    },
    async (request, reply) => reply.code(201).send(await (await deskOf(request)).issues.create(request.body)),
  );
  api.get(
    '/issues/:issue_id',
    {
      config: read,
      schema: { ...operation('getIssue', 'Get an issue'), ...ofOne, querystring: urt.issueViewSchema },
    },
    async (request) => (await deskOf(request)).issues.get(request.params.issue_id, request.query),
  );
  api.patch(
    '/issues/:issue_id',
    {
      config: submit,
      schema: {
        ...operation('updateIssue', "Change an issue's owner or details"),
        ...ofOne,
        body: urt.issueUpdateSchema,
      },
    },
    async (request) => (await deskOf(request)).issues.update(request.params.issue_id, request.body),
  );
  api.post(
    '/issues/:issue_id/transition',
    {
      config: submit,
      schema: {
        ...operation('transitionIssue', 'Move an issue to another state'),
        ...ofOne,
        description: "A state that is not among the issue's `allowed_transitions` gets a 409.",
        body: urt.transitionSchema,
        example: { to_state: 'ACKNOWLEDGED' },
      },
    },
    async (request) => (await deskOf(request)).issues.transition(request.params.issue_id, request.body),
  );
  api.get(
    '/issues/:issue_id/spans',
    {
      config: read,
      schema: {
        ...operation('getIssueSpans', 'List the spans that contribute to an issue'),
        ...ofOne,
        querystring: urt.issueSpansFilterSchema,
        response: { 200: urt.issueSpansSchema },
      },
    },
    async (request) => (await deskOf(request)).issues.spans(request.params.issue_id, request.query),
  );
  api.post(
    '/issues/:issue_id/spans',
    {
      config: submit,
      schema: { ...operation('linkSpanToIssue', 'Link a span to an issue'), ...ofOne, body: urt.linkSchema },
    },
    async (request) => (await deskOf(request)).issues.link(request.params.issue_id, request.body),
  );
}
