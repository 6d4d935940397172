import { GannetError } from '../../core/index.js';
import type { Advisor } from '../advisor.js';
import type { StepContext } from '../runtime/context.js';

export type Advice = Awaited<ReturnType<Advisor['open']>>;

/** Rejects with `model_unavailable` where the run has no model. */
export async function adviceOf({ run }: StepContext): Promise<Advice> {
  if (run.settings.advisor) return run.settings.advisor.open();
  throw new GannetError('model_unavailable', 'This run has no model to ask.');
}
