import type { StepRunner } from '../../language/definition.js';
import { meetPage } from '../../runtime/challenges.js';

export const challenge: StepRunner = {
  types: ['challenge'],
  readOnly: true,
  async run(_step, context): Promise<void> {
    await meetPage(context);
  },
};
