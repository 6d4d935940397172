import { z } from 'zod';
import { formInstructionsSchema } from './form/schema.js';
import { flowFileSchema } from './language/file-schema.js';
import { stepsSchema } from './language/step-schema.js';
import { actionsSchema } from './schema.js';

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
