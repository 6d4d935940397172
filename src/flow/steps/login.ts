import { z } from 'zod';
import { defineStep } from '../language/definition.js';
import { scalar, selector } from '../language/step.js';
import { finishAction, waitCondition, waitFor, waitForField } from '../page/waiting.js';
import type { StepContext } from '../runtime/context.js';
import { isHumanPaced, think } from '../runtime/pace.js';
import { typeInto } from './input.js';

export const login = defineStep({
  types: ['login'],
  summary: 'Fills in a user name and a password, and submits them.',
  fields: () => ({
    usernameSelector: selector(),
    passwordSelector: selector(),
    submitSelector: selector(),
    usernameValue: scalar(),
    passwordValue: scalar(),
    waitForNavigation: z
      .union([z.boolean(), waitCondition()])
      .optional()
      .describe('Wait for the next page (the default), for a selector, or for milliseconds.'),
    strategy: z.literal('standard').optional(),
    humanLike: z.boolean().optional().describe("Type and pause at a person's pace."),
    waitFor: waitForField(),
  }),
  async run(step, context) {
    const { submitSelector, waitForNavigation = true } = step;
    const byHand = isHumanPaced(step.humanLike, context);
    context.run.secrets.add(step.passwordValue);
    for (const [target, value] of [
      [step.usernameSelector, step.usernameValue],
      [step.passwordSelector, step.passwordValue],
    ] as const) {
      await typeInto(target, String(value), { byHand }, context);
      if (byHand) await think(context);
    }
    const submit = await context.find(submitSelector);
    await context.call(`clicking "${submitSelector}"`, (options) => submit.click(options));
    if (waitForNavigation !== false)
      await waitFor(waitForNavigation === true ? 'networkidle' : waitForNavigation, context);
    await finishAction(step, context);
    if (waitForNavigation === true && step.waitFor === undefined)
      await warnIfRefused(step.passwordSelector, context);
  },
});

async function warnIfRefused(passwordSelector: string, context: StepContext): Promise<void> {
  if (context.frame.isDetached()) return;
  const { isShown } = await context.until('looking for the login form', async () => ({
    isShown: await (await context.matches(passwordSelector)).first().isVisible(),
  }));
  if (isShown)
    context.warn(
      'login_unconfirmed',
      'The password field is still there, so the login may have been refused. Give "waitFor" something that only a signed-in page shows.',
    );
}
