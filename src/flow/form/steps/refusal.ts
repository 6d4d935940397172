import { messageOf } from '../../../core/index.js';
import { findControl } from '../../controls/index.js';
import type { StepContext } from '../../runtime/context.js';
import { stepFailed } from '../../runtime/failure.js';

const ANSWER_MS = 1000;
/** A browser that refuses to submit a form moves the focus to the first field at fault. */
const REFUSED_FIELD = ':focus:user-invalid';

/** Waits for what a submitted form should bring. If it does not come, says whether the form was sent at all. */
export async function findAfterSubmit(selector: string, context: StepContext): Promise<void> {
  try {
    await findControl(selector, context);
  } catch (error) {
    const refusal = context.canRecoverFrom(error) && (await refusalOf(context));
    throw refusal ? stepFailed(`${messageOf(error)} ${refusal}`, error) : error;
  }
}

/** Why the browser's own validation kept the form from being sent, if it did. */
export async function refusalOf({ page, operation }: StepContext): Promise<string | undefined> {
  const asked = page
    .frames()
    .map((frame) =>
      operation.within(ANSWER_MS, (part) =>
        part.race(frame.locator('input, select, textarea').evaluateAll(explain, REFUSED_FIELD)),
      ),
    );
  // A frame that has gone or does not answer has refused nothing.
  const answers = await Promise.allSettled(asked);
  return answers.flatMap((answer) => (answer.status === 'fulfilled' && answer.value) || [])[0];
}

/** Runs in the page. */
function explain(fields: HTMLInputElement[], refused: string): string | undefined {
  const field = fields.find((candidate) => candidate.matches(refused));
  return (
    field &&
    `The browser did not submit the form, because of the field "${field.name || field.id}": ${field.validationMessage}`
  );
}
