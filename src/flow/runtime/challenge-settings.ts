import type { Challenges } from '../../challenge/index.js';
import type { AccessSettings } from '../../net/schema.js';
import { walkSteps } from '../language/check.js';
import type { Step } from '../language/step.js';
import type { ChallengeSettings } from './run.js';

/** A `solveCaptcha` step asks for a handover by itself, unless the option forbids one. */
export async function challengesFor(
  steps: readonly Step[],
  { solveCaptcha, checksAlways }: Pick<AccessSettings, 'solveCaptcha'> & { checksAlways?: boolean },
  operator: Challenges | undefined,
): Promise<ChallengeSettings> {
  const hasStep = [...walkSteps(steps, '')].some(({ step }) => step.type === 'solveCaptcha');
  const handover = await operator?.handoverFor(solveCaptcha ?? hasStep);
  return { handover, hasStep, isAutomatic: Boolean(solveCaptcha), checksAlways };
}
