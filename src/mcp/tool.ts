import type { CallToolResult, Tool as Listing } from '@modelcontextprotocol/sdk/types.js';
import { z } from 'zod';
import { parseInput } from '../core/index.js';
import type { Scope } from '../store/schema.js';
import type { Call } from './call.js';

export type Arguments = Record<string, unknown>;

export type Tool = {
  listing: Listing;
  scopes: Scope[];
  run(given: Arguments, call: Call): Promise<CallToolResult>;
};

export type Definition<Shape extends z.ZodRawShape> = Pick<
  Listing,
  'name' | 'description' | 'annotations'
> & {
  scopes: Scope[];
  input: Shape;
  run(input: z.output<z.ZodObject<Shape>>, call: Call): Promise<CallToolResult>;
};

/** Bounds that cost an agent more to read than to be told of when it passes one. */
const UNLISTED_KEYWORDS = ['maxLength', 'minLength', 'maxItems', 'propertyNames', 'pattern'] as const;

const SELF_EVIDENT = new Set([
  'additionalProperties {}',
  'default []',
  'default false',
  'minimum 0',
  'minimum 1',
]);

export function defineTool<Shape extends z.ZodRawShape>({
  scopes,
  input,
  run,
  ...words
}: Definition<Shape>): Tool {
  const schema = z.strictObject(input);
  return {
    listing: { ...words, inputSchema: shortSchemaOf(schema) },
    scopes,
    run: (given, call) => run(parseInput(schema, withoutNulls(given), `arguments of ${words.name}`), call),
  };
}

/** Many models write null for an argument that they mean to leave out. */
function withoutNulls(given: Arguments): Arguments {
  return Object.fromEntries(Object.entries(given).filter(([, value]) => value !== null));
}

function shortSchemaOf(schema: z.ZodObject): Listing['inputSchema'] {
  const { properties, required } = z.toJSONSchema(schema, {
    io: 'input',
    override: ({ jsonSchema }) => {
      for (const keyword of UNLISTED_KEYWORDS) delete jsonSchema[keyword];
      if (jsonSchema.maximum === Number.MAX_SAFE_INTEGER) delete jsonSchema.maximum;
      for (const [keyword, value] of Object.entries(jsonSchema))
        if (SELF_EVIDENT.has(`${keyword} ${JSON.stringify(value)}`)) delete jsonSchema[keyword];
    },
  });
  return { type: 'object', properties: Object(properties), required, additionalProperties: false };
}
