import type { Source } from '../../content/index.js';
import { askForExamples } from '../../extract/index.js';
import type { ModelSpec } from '../../extract/schema.js';
import { Meter } from '../../model/index.js';
import type { TaskContext } from '../engine/job-type.js';
import { pack } from '../pages/packing.js';
import type { PageServices } from '../pages/visitor.js';
import { usageOf } from './with-model.js';
import { workshopOf } from './workshop.js';

/** The model's data for each page that a recipe is to be learned from. Its cost is saved even if it fails. */
export async function readExamples(
  sources: Source[],
  spec: ModelSpec,
  { models, readers }: PageServices,
  { operation, report }: TaskContext,
): Promise<unknown[]> {
  const workshop = workshopOf(readers, operation.signal);
  const briefs = sources.map(async (source) =>
    workshop('brief', { source: await pack(source), options: {} }),
  );
  const meter = new Meter();
  try {
    return await askForExamples(await Promise.all(briefs), spec, await models.get(spec.model), {
      operation,
      meter,
    });
  } finally {
    await report({ usage: usageOf(meter) });
  }
}
