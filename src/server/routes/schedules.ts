import { z } from 'zod';
import { scheduleChangesSchema, scheduleRequestSchema } from '../../jobs/schema.js';
import { CHANGE_KINDS, RUN_STATUSES, WEBHOOK_EVENTS } from '../../store/schema.js';
import type { Api } from '../api.js';
import { listOf, listQuery, listSchema } from '../http/lists.js';
import { idParams, jobSchema, reasonSchema, time } from '../shapes.js';

const runSchema = z
  .object({
    id: z.string(),
    scheduleId: z.string(),
    jobId: z.string().nullable(),
    status: z.enum(RUN_STATUSES),
    reason: reasonSchema.nullable().describe('Why no job was started.'),
    dueAt: time.nullable().describe('Null for a run that was asked for by hand.'),
    changes: z
      .object({
        new: z.int(),
        changed: z.int(),
        gone: z.int(),
        unchanged: z.int(),
        unchecked: z.int(),
        isFirst: z.boolean(),
      })
      .nullable()
      .describe('Pages, compared with the run before.'),
    createdAt: time,
  })
  .meta({ id: 'ScheduleRun' });

const scheduleSchema = z
  .object({
    id: z.string(),
    client: z.string(),
    name: z.string().nullable(),
    cron: z.string(),
    timezone: z.string(),
    enabled: z.boolean(),
    job: z.looseObject({ type: z.string() }).describe('With secrets left out.'),
    trackChanges: z.boolean(),
    ignore: z.array(z.string()),
    webhook: z.object({ url: z.string(), events: z.array(z.enum(WEBHOOK_EVENTS)) }).nullable(),
    nextRunAt: time.nullable(),
    lastRun: runSchema.nullable(),
    createdAt: time,
  })
  .meta({ id: 'Schedule' });

const kind = z.enum(CHANGE_KINDS);
const changeSchema = z
  .object({
    url: z.string(),
    kind,
    fields: z.array(
      z.object({ path: z.string(), kind, before: z.unknown().optional(), after: z.unknown().optional() }),
    ),
  })
  .meta({ id: 'PageChange' });

const tags = ['Schedules'];
const read = { scope: 'read' } as const;
const config = { scope: 'submit' } as const;
const one = { tags, params: idParams, response: { 200: scheduleSchema } };

export function scheduleRoutes(api: Api): void {
  api.post(
    '/v1/schedules',
    {
      config,
      schema: {
        summary: 'Run a job on a cron expression',
        tags,
        body: scheduleRequestSchema,
        response: { 201: scheduleSchema },
      },
    },
    async ({ jobs, body }, reply) => reply.code(201).send(await (await jobs.schedules()).create(body)),
  );
  api.get(
    '/v1/schedules',
    {
      config: read,
      schema: {
        summary: 'List schedules',
        tags,
        querystring: listQuery.extend({ client: z.string().optional() }),
        response: { 200: listSchema(scheduleSchema) },
      },
    },
    async ({ jobs, query: { client, cursor, limit } }) =>
      listOf(
        await (await jobs.schedules()).list({ client, after: cursor, limit: limit + 1 }),
        limit,
        ({ id }) => id,
      ),
  );
  api.get(
    '/v1/schedules/:id',
    { config: read, schema: { summary: 'Get a schedule', ...one } },
    async ({ jobs, params }) => (await jobs.schedules()).get(params.id),
  );
  api.patch(
    '/v1/schedules/:id',
    {
      config,
      schema: { summary: 'Change, pause or resume a schedule', ...one, body: scheduleChangesSchema },
    },
    async ({ jobs, params, body }) => (await jobs.schedules()).update(params.id, body),
  );
  api.delete(
    '/v1/schedules/:id',
    { config, schema: { summary: 'Delete a schedule with its runs', ...one } },
    async ({ jobs, params }) => (await jobs.schedules()).remove(params.id),
  );
  api.post(
    '/v1/schedules/:id/run',
    {
      config,
      schema: {
        summary: 'Run a schedule now',
        description: '409 while its last run has not ended.',
        ...one,
        response: { 202: jobSchema },
      },
    },
    async ({ jobs, params }, reply) => reply.code(202).send(await (await jobs.schedules()).runNow(params.id)),
  );
  runRoutes(api);
}

function runRoutes(api: Api): void {
  const params = idParams.extend({ runId: z.string() });
  api.get(
    '/v1/schedules/:id/runs',
    {
      config: read,
      schema: {
        summary: "List a schedule's runs, newest first",
        ...one,
        querystring: listQuery,
        response: { 200: listSchema(runSchema) },
      },
    },
    async ({ jobs, params, query: { cursor, limit } }) =>
      listOf(
        await (await jobs.schedules()).runs(params.id, { before: cursor, limit: limit + 1 }),
        limit,
        ({ id }) => id,
      ),
  );
  api.get(
    '/v1/schedules/:id/runs/:runId',
    { config: read, schema: { summary: 'Get a run', tags, params, response: { 200: runSchema } } },
    async ({ jobs, params }) => (await jobs.schedules()).run(params.id, params.runId),
  );
  api.get(
    '/v1/schedules/:id/runs/:runId/changes',
    {
      config: read,
      schema: {
        summary: 'List the pages and fields that are new, changed or gone',
        tags,
        params,
        querystring: listQuery.extend({ kind: kind.optional() }),
        response: { 200: listSchema(changeSchema) },
      },
    },
    async ({ jobs, params, query: { kind, cursor, limit } }) => {
      const rows = await (await jobs.schedules()).changes(params.id, params.runId, {
        kind,
        after: cursor,
        limit: limit + 1,
      });
      const { data, next } = await listOf(rows, limit, ({ key }) => key);
      return { data: data.map(({ key, ...change }) => change), next };
    },
  );
}
