import { clickControl } from '../../controls/index.js';
import type { StepRunner } from '../../language/definition.js';
import type { Step } from '../../language/step.js';
import { frameScope } from '../../page/frames.js';
import { finishAction } from '../../page/waiting.js';
import type { StepContext } from '../../runtime/context.js';
import { INTERACTION_TIMEOUT_MS } from '../limits.js';

type ClickStep = Step & { selector: string; force: boolean };

export type BranchStep = Step & {
  /** Absent where the data has decided already. */
  when?: { selector: string; frame?: string; isVisible: boolean };
  steps: Step[];
};

export const click: StepRunner<ClickStep> = {
  types: ['click'],
  async run({ selector, force }, context): Promise<void> {
    const element = await context.find(selector);
    context.renew(INTERACTION_TIMEOUT_MS);
    await clickControl(element, context, { force });
    await finishAction({}, context);
  },
};

export const conditional: StepRunner<BranchStep> = {
  types: ['conditional'],
  readOnly: true,
  async run({ when, steps }, context): Promise<void> {
    if (!when || (await isVisible(when, context)) === when.isVisible)
      await context.runSteps(steps, 'actions');
  },
};

/** Says something that was known when the file was compiled. */
export const notice: StepRunner<Step & { code: string; message: string }> = {
  types: ['notice'],
  readOnly: true,
  run: async ({ code, message }, context) => context.warn(code, message),
};

async function isVisible(
  { selector, frame }: NonNullable<BranchStep['when']>,
  context: StepContext,
): Promise<boolean> {
  // What is asked about is often the page's answer to the last field.
  await context.settle();
  if (frame && !(await isVisible({ selector: frame, isVisible: true }, context))) return false;
  const inside = frame ? context.in(await frameScope(frame, context)) : context;
  const matches = (await inside.locate(selector)).filter({ visible: true });
  const { count } = await inside.until(`looking for "${selector}"`, async () => ({
    count: await matches.count(),
  }));
  return count > 0;
}
