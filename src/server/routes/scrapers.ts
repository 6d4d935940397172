import { z } from 'zod';
import {
  promotionSchema,
  scraperChangesSchema,
  scraperRequestSchema,
  scraperRunSchema,
  trafficSchema,
  versionRequestSchema,
} from '../../jobs/schema.js';
import { SCRAPER_KINDS, VARIANTS } from '../../store/schema.js';
import type { Api } from '../api.js';
import { listOf, listQuery, listSchema } from '../http/lists.js';
import { MAX_UPLOAD_BODY_BYTES } from '../limits.js';
import { jobSchema, time } from '../shapes.js';
import { bodyOf, submissionSchema, submit } from '../submission.js';

const values = z.record(z.string(), z.unknown());

const versionShape = {
  version: z.string(),
  kind: z.enum(SCRAPER_KINDS),
  variant: z.enum(VARIANTS),
  trafficPercent: z.int(),
  minPriority: z.int(),
  mendedFrom: z.object({ version: z.string(), jobId: z.string() }).nullable(),
  createdAt: time.nullable(),
  deprecatedAt: time.nullable(),
};

const scraperSchema = z
  .object({
    name: z.string(),
    client: z.string().nullable().describe('Null for a built-in scraper.'),
    description: z.string().nullable(),
    autoPromote: z.boolean(),
    canaryPercent: z.int(),
    versions: z.array(z.object(versionShape)),
  })
  .meta({ id: 'Scraper' });

const tags = ['Scrapers'];
const config = { scope: 'submit' } as const;
const querystring = z.strictObject({
  client: z.string().optional().describe("An admin key may name another client's."),
});
const one = { tags, params: z.object({ name: z.string() }), querystring, response: { 200: scraperSchema } };
const oneVersion = { ...one, params: one.params.extend({ version: z.string() }) };

export function scraperRoutes(api: Api): void {
  api.post(
    '/v1/scrapers',
    {
      config,
      schema: {
        summary: 'Save a flow, a recipe or a built-in scraper under a name',
        tags,
        body: scraperRequestSchema,
        response: { 201: scraperSchema },
      },
    },
    async ({ jobs, body }, reply) => reply.code(201).send(await (await jobs.scrapers()).create(body)),
  );
  api.get(
    '/v1/scrapers',
    {
      config: { scope: 'read' },
      schema: {
        summary: 'List scrapers by name',
        description:
          "The first page ends with the built-in ones, beyond its `limit`. An admin key sees every client's.",
        tags,
        querystring: querystring.extend(listQuery.shape),
        response: { 200: listSchema(scraperSchema) },
      },
    },
    async ({ jobs, query: { client, cursor, limit } }) => {
      const scrapers = await jobs.scrapers();
      const [name = '', ...owner] = cursor?.split('/') ?? [];
      const own = await scrapers.list({ client, after: { name, client: owner.join('/') }, limit: limit + 1 });
      const { data, next } = await listOf(own, limit, (last) => `${last.name}/${last.client}`);
      return { data: cursor ? data : [...data, ...scrapers.builtIn], next };
    },
  );
  api.get(
    '/v1/scrapers/:name',
    { config: { scope: 'read' }, schema: { summary: 'Get a scraper with its versions', ...one } },
    async ({ jobs, params, query }) => (await jobs.scrapers()).get({ ...params, ...query }),
  );
  api.patch(
    '/v1/scrapers/:name',
    { config, schema: { summary: "Change a scraper's settings", ...one, body: scraperChangesSchema } },
    async ({ jobs, params, query, body }) => (await jobs.scrapers()).update({ ...params, ...query }, body),
  );
  api.delete(
    '/v1/scrapers/:name',
    { config, schema: { summary: 'Delete a scraper', ...one } },
    async ({ jobs, params, query }) => (await jobs.scrapers()).remove({ ...params, ...query }),
  );
  api.post(
    '/v1/scrapers/:name/run',
    {
      config,
      bodyLimit: MAX_UPLOAD_BODY_BYTES,
      schema: {
        summary: 'Run a scraper on a URL or a batch',
        description: 'Any other key is an option of the scrape, batch or flow job that it starts.',
        ...submissionSchema(scraperRunSchema),
        tags,
        params: one.params,
        response: { 202: jobSchema },
      },
    },
    async (request, reply) => {
      const job = await submit(request, reply, 'scraper', {
        ...bodyOf(request),
        scraper: request.params.name,
      });
      return reply.code(202).send(job);
    },
  );
  versionRoutes(api);
}

function versionRoutes(api: Api): void {
  const url = '/v1/scrapers/:name/versions/:version';
  api.post(
    '/v1/scrapers/:name/versions',
    {
      config,
      schema: {
        summary: 'Add a version',
        ...one,
        body: versionRequestSchema,
        response: { 201: scraperSchema },
      },
    },
    async ({ jobs, params, query, body }, reply) =>
      reply.code(201).send(await (await jobs.scrapers()).addVersion({ ...params, ...query }, body)),
  );
  const definition = {
    flow: values.optional(),
    recipe: values.optional(),
    builtIn: z.string().optional(),
    options: values.optional(),
  };
  api.get(
    url,
    {
      config,
      schema: {
        summary: 'Get a version with what it runs',
        description: 'A flow may hold a password, so this needs a key that may submit.',
        ...oneVersion,
        response: { 200: z.object({ ...versionShape, ...definition }) },
      },
    },
    async ({ jobs, params, query }) => (await jobs.scrapers()).version({ ...params, ...query }),
  );
  api.patch(
    url,
    { config, schema: { summary: "Set a beta's or canary's traffic", ...oneVersion, body: trafficSchema } },
    async ({ jobs, params, query, body }) =>
      (await jobs.scrapers()).setTraffic({ ...params, ...query }, body),
  );
  api.post(
    `${url}/promote`,
    {
      config,
      schema: { summary: 'Promote a version, or roll back to it', ...oneVersion, body: promotionSchema },
    },
    async ({ jobs, params, query, body }) =>
      (await jobs.scrapers()).promote({ ...params, ...query }, body.to),
  );
  api.post(
    `${url}/deprecate`,
    { config, schema: { summary: 'Take all traffic from a version', ...oneVersion } },
    async ({ jobs, params, query }) => (await jobs.scrapers()).deprecate({ ...params, ...query }),
  );
  api.delete(
    url,
    { config, schema: { summary: 'Delete a version', ...oneVersion } },
    async ({ jobs, params, query }) => (await jobs.scrapers()).removeVersion({ ...params, ...query }),
  );
}
