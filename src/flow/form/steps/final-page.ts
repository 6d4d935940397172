import { messageOf } from '../../../core/index.js';
import type { StepRunner } from '../../language/definition.js';
import type { Step } from '../../language/step.js';
import { keepScreenshot } from '../../page/screenshots.js';
import type { StepContext } from '../../runtime/context.js';
import { stepFailed } from '../../runtime/failure.js';
import { INTERACTION_TIMEOUT_MS, OPTIONAL_WAIT_MS } from '../limits.js';
import { findAfterSubmit, refusalOf } from './refusal.js';

export type FinalStep = Step & {
  selector: string;
  pauseMs: number;
  /** Null asks for the whole page. Without it, there is a screenshot only where the run stores its files. */
  screenshotSelector?: string | null;
};

export const finalPage: StepRunner<FinalStep> = {
  types: ['final_page'],
  readOnly: true,
  async run(step, context): Promise<void> {
    if (step.selector === 'body') await makeSureOfSubmission(context);
    else await findAfterSubmit(step.selector, context);
    await context.pause(step.pauseMs);
    if (step.screenshotSelector === undefined && !context.run.files.isStored) return;
    try {
      await keepPage(step, context);
    } catch (error) {
      // The form is sent by now, and to fail the run would invite sending it again.
      if (!context.canRecoverFrom(error)) throw error;
      context.warn('final_page_not_kept', messageOf(error));
    }
  },
};

/** Every page has a body, so its presence shows nothing. */
async function makeSureOfSubmission(context: StepContext): Promise<void> {
  await context.settle();
  const refusal = await refusalOf(context);
  if (refusal) throw stepFailed(refusal);
}

async function keepPage({ screenshotSelector }: FinalStep, context: StepContext): Promise<void> {
  const { run, page } = context;
  context.renew(OPTIONAL_WAIT_MS);
  if (screenshotSelector) await context.find(screenshotSelector);
  context.renew(INTERACTION_TIMEOUT_MS);
  await keepScreenshot(context, { name: 'result', selector: screenshotSelector ?? undefined });
  if (!run.files.isStored) return;
  const html = await context.call('reading the page', () => page.content());
  await run.files.keep({ kind: 'page', name: 'result.html', bytes: Buffer.from(run.secrets.hide(html)) });
}
