import { z } from 'zod';
import { flowFileSchema } from './file-schema.js';
import { formInstructionsSchema } from './form/schema.js';
import { actionsSchema } from './schema.js';
import { stepsSchema } from './step-schema.js';

/** The contents of `schemas/`, by file name. Draft 7 is the one that every editor reads. */
export function jsonSchemas(): Record<string, object> {
  const publish = (schema: z.ZodType, title: string): object => ({
    title,
    ...z.toJSONSchema(schema, { target: 'draft-7', io: 'input', reused: 'ref' }),
  });
  return {
    'flow.schema.json': publish(flowFileSchema, 'Gannet flow'),
    'form.schema.json': publish(formInstructionsSchema, 'Gannet form instructions'),
    'actions.schema.json': publish(stepsSchema.meta({ ...actionsSchema.meta() }), "Gannet scrape's actions"),
  };
}
