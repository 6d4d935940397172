import { GannetError } from '../../core/index.js';
import type { CallContext, Model } from '../../model/index.js';
import { askModel, withShapeOf } from './asking.js';
import { isNothing } from './merge.js';
import type { PageBrief } from './page-brief.js';
import type { ModelSpec } from './schema.js';

/** The model's data for each page, all of one shape, to learn a recipe from. */
export async function askForExamples(
  briefs: PageBrief[],
  spec: ModelSpec,
  model: Model,
  context: CallContext,
): Promise<unknown[]> {
  const answers: unknown[] = [];
  for (const brief of briefs) {
    const head = spec.schema || answers.length === 0 ? brief.head : withShapeOf(answers[0], brief.head);
    answers.push(await askModel({ ...brief, head }, spec, model, context));
  }
  if (answers.some((data) => typeof data === 'object' && !isNothing(data))) return answers;
  const message =
    'The model found no fields on these pages. Name pages that show the data, and ask for an object or a list.';
  throw new GannetError('extraction_failed', message);
}
