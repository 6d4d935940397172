import { meetPage } from '../../challenges.js';
import type { StepRunner } from '../../definition.js';

export const challenge: StepRunner = {
  types: ['challenge'],
  readOnly: true,
  async run(_step, context): Promise<void> {
    await meetPage(context);
  },
};
