import { z } from 'zod';
import { milliseconds, selector } from '../language/step.js';
import { hasClosedItself } from '../runtime/browser-fault.js';
import type { StepContext } from '../runtime/context.js';

const LOAD_STATES = ['load', 'domcontentloaded'] as const;

export const waitCondition = (): z.ZodUnion<[z.ZodString, z.ZodNumber]> =>
  z.union([selector(), milliseconds()]);

export const waitForField = (): z.ZodOptional<ReturnType<typeof waitCondition>> =>
  waitCondition()
    .optional()
    .describe(
      'What to wait for afterwards: a selector, milliseconds, "navigation", "networkidle" or "load".',
    );

/** Waits for a selector, a number of milliseconds, or a state of the page. */
export async function waitFor(condition: string | number | undefined, context: StepContext): Promise<void> {
  if (condition === undefined) return;
  if (typeof condition === 'number' || /^\d+$/.test(condition)) return context.pause(Number(condition));
  const keyword = condition.toLowerCase();
  const state = LOAD_STATES.find((known) => known === keyword);
  if (state) return waitForLoad(state, context);
  if (keyword !== 'navigation' && keyword !== 'networkidle') {
    await context.find(condition);
    return;
  }
  if (keyword === 'navigation')
    await context.until('waiting for a navigation', async () => context.run.hasNavigated);
  context.run.isSettled = false;
  await context.settle();
  await waitForLoad('domcontentloaded', context);
}

/** Ends a step that acted: its `waitFor`, or else the document that the action may have opened. */
export function finishAction(step: { waitFor?: string | number }, context: StepContext): Promise<void> {
  const isGone = context.page.isClosed() || context.frame.isDetached();
  if (isGone && step.waitFor === undefined) return Promise.resolve();
  return waitFor(step.waitFor ?? 'domcontentloaded', context);
}

function waitForLoad(state: (typeof LOAD_STATES)[number], context: StepContext): Promise<void> {
  return context.call(`waiting for the page's ${state} event`, (options) =>
    context.frame.waitForLoadState(state, options).catch((error: unknown) => {
      if (!hasClosedItself(context.page)) throw error;
    }),
  );
}
