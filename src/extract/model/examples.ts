import type { HtmlDocument } from '../../content/index.js';
import { GannetError } from '../../core/index.js';
import type { CallContext, Model } from '../../model/index.js';
import type { Example } from '../recipe/learn/learn.js';
import { askModel, withShapeOf } from './asking.js';
import { isNothing } from './merge.js';
import { briefOf } from './page-brief.js';
import type { ModelSpec } from './schema.js';

/** Has the model fill in the examples that a recipe is learned from. */
export async function examplesByModel(
  documents: HtmlDocument[],
  spec: ModelSpec,
  model: Model,
  context: CallContext,
): Promise<Example[]> {
  const examples: Example[] = [];
  for (const document of documents) {
    const brief = briefOf(document);
    const earlier = spec.schema ? undefined : examples[0];
    const head = earlier ? withShapeOf(earlier.data, brief.head) : brief.head;
    examples.push({ document, data: await askModel({ ...brief, head }, spec, model, context) });
  }
  if (examples.some(({ data }) => typeof data === 'object' && !isNothing(data))) return examples;
  const message =
    'The model found no fields on these pages. Name pages that show the data, and ask for an object or a list.';
  throw new GannetError('extraction_failed', message);
}
