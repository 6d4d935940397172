import { z } from 'zod';
import { GannetError, isRecord, messageOf } from '../../core/index.js';

/** Turns a zod schema into the JSON Schema of what it accepts. Anything else is passed through. */
export function plainSchemaOf(schema: unknown): unknown {
  if (schema instanceof z.core.$ZodType) {
    try {
      return { ...z.toJSONSchema(schema, { io: 'input' }) };
    } catch (error) {
      throw new GannetError('invalid_request', `${messageOf(error)}. Use types that JSON has.`);
    }
  }
  if (isRecord(schema) && typeof schema.safeParse === 'function') {
    throw new GannetError('invalid_request', 'this is a zod 3 schema. Use zod 4, or give its JSON Schema.');
  }
  return schema;
}
