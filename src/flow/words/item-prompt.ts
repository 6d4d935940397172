import { HtmlDocument } from '../../content/index.js';
import { type ErrorInfo, GannetError } from '../../core/index.js';
import { extractWithModel } from '../../extract/index.js';
import type { Extraction } from '../../extract/schema.js';
import type { StepContext } from '../runtime/context.js';
import type { Capture } from '../runtime/run.js';
import { adviceOf } from './advice.js';

export type ItemReading = Pick<Extraction, 'data' | 'evidence'> | { error: ErrorInfo };

/** Has the model read each capture. One that it cannot read is a warning, unless it can read none. */
export async function readItems(
  captures: Capture[],
  prompt: string,
  context: StepContext,
): Promise<ItemReading[]> {
  const { secrets } = context.run;
  const { model, meter } = await adviceOf(context);
  const spec = { prompt: secrets.hide(prompt) };
  const outcomes = await context.aside('asking the model about the items', async (operation) => {
    const settled = await Promise.allSettled(
      secrets
        .hide(captures)
        .map(({ html, url }) =>
          extractWithModel(new HtmlDocument(html, url), spec, model, { operation, meter }),
        ),
    );
    operation.signal.throwIfAborted();
    return settled;
  });
  const [first] = outcomes;
  if (first?.status === 'rejected' && outcomes.every(({ status }) => status === 'rejected'))
    throw first.reason;

  return outcomes.map((outcome, index) => {
    if (outcome.status === 'rejected') {
      const error = GannetError.from(outcome.reason).toJSON();
      context.warn(error.code, `Item ${index} was not read. ${error.message}`);
      return { error };
    }
    const { data, evidence, warnings } = outcome.value;
    for (const { code, message } of warnings) context.warn(code, `Item ${index}: ${message}`);
    return { data, evidence };
  });
}
