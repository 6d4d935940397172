import { z } from 'zod';
import { urt } from '../../reviews/index.js';
import type { Api } from '../api.js';
import { type DeskOf, operationsOf, read } from './operation.js';

const operation = operationsOf('Codes');

export function codeRoutes(api: Api, deskOf: DeskOf): void {
  api.get(
    '/codes',
    {
      config: read,
      schema: {
        ...operation('listCodes', 'List the codes'),
        querystring: urt.codesFilterSchema,
        response: { 200: urt.codeRegistrySchema },
      },
    },
    async (request) => (await deskOf(request)).codes.list(request.query),
  );
  api.get(
    '/codes/domains',
    {
      config: read,
      schema: {
        ...operation('listDomains', 'List the domains'),
        response: { 200: urt.codeRegistrySchema.pick({ domains: true }) },
      },
    },
    async (request) => ({ domains: (await deskOf(request)).codes.list().domains }),
  );
  api.get(
    '/codes/domains/:domain_code',
    {
      config: read,
      schema: {
        ...operation('getDomain', 'Get a domain'),
        params: z.object({ domain_code: z.string() }),
        response: { 200: urt.domainSchema },
      },
    },
    async (request) => (await deskOf(request)).codes.domain(request.params.domain_code),
  );
  api.get(
    '/codes/categories/:category_code',
    {
      config: read,
      schema: {
        ...operation('getCategory', 'Get a category'),
        params: z.object({ category_code: z.string() }),
        response: { 200: urt.categorySchema },
      },
    },
    async (request) => (await deskOf(request)).codes.category(request.params.category_code),
  );
  api.get(
    '/codes/subcodes/:subcode',
    {
      config: read,
      schema: {
        ...operation('getSubcode', 'Get a subcode'),
        params: z.object({ subcode: z.string() }),
        response: { 200: urt.subcodeSchema },
      },
    },
    async (request) => (await deskOf(request)).codes.subcode(request.params.subcode),
  );
  api.get(
    '/codes/causal',
    {
      config: read,
      schema: {
        ...operation('listCausalCodes', 'List the causal codes'),
        querystring: urt.causesFilterSchema,
        response: { 200: z.object({ causal_codes: z.array(urt.causalCodeSchema) }) },
      },
    },
    async (request) => ({ causal_codes: (await deskOf(request)).codes.causes(request.query) }),
  );
}

/** These take a body but change nothing, so a key that may only read can ask them. */
export function questionRoutes(api: Api, deskOf: DeskOf): void {
  api.post(
    '/codes/validate',
    {
      config: read,
      schema: {
        ...operation('validateCodes', 'Check a combination of codes'),
        body: urt.validationRequestSchema,
        example: { primary_code: 'J1.02', secondary_codes: ['A1.04'] },
        response: { 200: urt.validationResultSchema },
      },
    },
    async (request) => (await deskOf(request)).codes.validate(request.body),
  );
  api.post(
    '/routing/resolve',
    {
      config: read,
      schema: {
        ...operation('resolveRouting', 'Give the owner and the SLA for a classification'),
        body: urt.routingRequestSchema,
        example: { primary_code: 'E4.01', valence: 'V-', intensity: 'I3' },
        response: { 200: urt.routingSchema },
      },
    },
    async (request) => (await deskOf(request)).codes.route(request.body),
  );
  api.post(
    '/usn/format',
    {
      config: read,
      schema: {
        ...operation('formatUsn', 'Write a classification in URT String Notation'),
        body: urt.formatRequestSchema,
        example: { primary_code: 'J1', valence: 'V-', intensity: 'I3' },
        response: { 200: urt.usnSchema },
      },
    },
    async (request) => ({ usn: (await deskOf(request)).codes.formatUsn(request.body) }),
  );
  api.post(
    '/usn/parse',
    {
      config: read,
      schema: {
        ...operation('parseUsn', 'Read a string in URT String Notation'),
        body: urt.usnSchema,
        example: { usn: 'URT:S:J1.03:-2:22TC.ES.N' },
        response: { 200: urt.notatedSchema },
      },
    },
    async (request) => (await deskOf(request)).codes.parseUsn(request.body.usn),
  );
}
