// The OpenAPI document, from the routes' own schemas.
import { STATUS_CODES } from 'node:http';
import { z } from 'zod';
import { VERSION } from '../../core/index.js';
import { stepSchema } from '../../flow/index.js';
import { ACTION_ID } from '../../flow/schema.js';
import { refusalSchema } from '../shapes.js';
import { URT_WEBHOOKS } from '../urt/webhooks.js';
import type { RouteEntry } from './route-table.js';

type Json = Record<string, unknown>;

/** Gives a place that holds the JSON Schema once all have been converted. */
type Describe = (schema: z.ZodType) => Json;

export function openApiOf(routes: readonly RouteEntry[]): Json {
  const places = new Map<Json, z.ZodType>();
  const describe: Describe = (schema) => {
    const place = {};
    places.set(place, schema);
    return place;
  };
  const paths: Record<string, Json> = {};
  for (const route of routes.filter(({ schema }) => schema.summary)) {
    const path = route.url.replace(/:(\w+)/g, '{$1}');
    paths[path] = { ...paths[path], [route.method.toLowerCase()]: operationOf(route, describe) };
  }
  const webhooks = Object.entries(URT_WEBHOOKS).map(([name, body]) => {
    const requestBody = { required: true, content: { 'application/json': { schema: describe(body) } } };
    return [name, { post: { requestBody, responses: { '2XX': { description: 'Received' } } } }];
  });
  // A scrape's options hold only the outline of an action.
  const action = describe(stepSchema);
  return {
    openapi: '3.1.0',
    info: { title: 'Gannet', version: VERSION, description: 'Turns websites into clean Markdown and JSON.' },
    paths,
    webhooks: Object.fromEntries(webhooks),
    components: {
      schemas: { ...fill(places), [ACTION_ID]: action },
      securitySchemes: {
        apiKey: { type: 'apiKey', in: 'header', name: 'x-api-key' },
        bearer: { type: 'http', scheme: 'bearer' },
      },
    },
  };
}

/** Converts all schemas as one, so that named and recursive ones are written once. Returns those. */
function fill(places: Map<Json, z.ZodType>): Json {
  const whole = z.object(Object.fromEntries([...places.values()].map((schema, index) => [index, schema])));
  const text = JSON.stringify(z.toJSONSchema(whole, { io: 'input', unrepresentable: 'any' }));
  const { properties, $defs } = JSON.parse(text.replaceAll('"#/$defs/', '"#/components/schemas/'));
  for (const [index, place] of [...places.keys()].entries()) Object.assign(place, properties[index]);
  return $defs;
}

function operationOf({ method, url, scope, schema }: RouteEntry, describe: Describe): Json {
  const {
    summary,
    description,
    tags,
    engineBody = schema.body,
    headerNotes = {},
    produces,
    refusals = { '4XX': refusalSchema },
    response = {},
  } = schema;
  const json = (body: z.ZodType, example?: object): Json => ({
    'application/json': { schema: describe(body), example },
  });
  const answers = Object.entries(response as Json).map(([status, body]) => [
    status,
    {
      description: STATUS_CODES[status] ?? 'Otherwise',
      ...(body instanceof z.ZodType && { content: json(body) }),
    },
  ]);
  const refused = Object.entries(refusals).map(([status, body]) => [
    status,
    { description: 'Refused', content: json(body) },
  ]);
  const needs = scope === 'public' || scope === 'key' ? undefined : `Needs the scope \`${scope}\`.`;
  return {
    operationId:
      schema.operationId ??
      `${method.toLowerCase()}${url.replace(/\W+(\w?)/g, (_, letter) => letter.toUpperCase())}`,
    summary,
    description: [description, needs].filter(Boolean).join(' ') || undefined,
    tags,
    security: scope === 'public' ? [] : [{ apiKey: [] }, { bearer: [] }],
    parameters: [
      ...[...url.matchAll(/:(\w+)/g)].map(([, name]) => ({
        name,
        in: 'path',
        required: true,
        schema: { type: 'string' },
      })),
      ...queryOf(schema.querystring, describe),
      ...Object.entries(headerNotes).map(([name, note]) => ({
        name,
        in: 'header',
        description: note,
        schema: { type: 'string' },
      })),
    ],
    requestBody:
      engineBody instanceof z.ZodType
        ? { required: true, content: json(engineBody, schema.example) }
        : undefined,
    responses: {
      ...(produces && {
        200: { description: 'OK', content: Object.fromEntries(produces.map((type) => [type, {}])) },
      }),
      ...(scope !== 'public' && Object.fromEntries(refused)),
      ...Object.fromEntries(answers),
    },
  };
}

function queryOf(query: unknown, describe: Describe): Json[] {
  if (!(query instanceof z.ZodObject)) return [];
  return Object.entries<z.ZodType>(query.shape).map(([name, field]) => ({
    name,
    in: 'query',
    description: field.description,
    required: !field.safeParse(undefined).success,
    schema: describe(field),
  }));
}
