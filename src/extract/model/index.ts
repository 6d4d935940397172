import type { HtmlDocument } from '../../content/index.js';
import type { CallContext, Model } from '../../model/index.js';
import type { Extraction } from '../evidence.js';
import { askModel } from './asking.js';
import { attestAnswer } from './attesting.js';
import { type BriefOptions, briefOf } from './page-brief.js';
import type { ModelSpec } from './schema.js';

export { askModel } from './asking.js';
export { attestAnswer, leavesOf } from './attesting.js';
export { askForExamples } from './examples.js';
export {
  type Answer,
  disagreements,
  type Imitation,
  imitate,
  learnableFieldsOf,
  type Replay,
  replayAs,
  withAnswer,
} from './imitation.js';
export { commonLayout, type Layout, layoutOf, similarityOf } from './layout.js';
export { isNothing, mergeAnswers } from './merge.js';
export { type BriefOptions, briefOf, type PageBrief } from './page-brief.js';
export { splitMarkdown } from './parts.js';
export { withOnly } from './widening.js';

/** Asks the model about a page, then looks for each of its values there. */
export async function extractWithModel(
  document: HtmlDocument,
  spec: ModelSpec,
  model: Model,
  context: CallContext,
  selection?: BriefOptions,
): Promise<Extraction> {
  return attestAnswer(document, await askModel(briefOf(document, selection), spec, model, context), spec);
}
