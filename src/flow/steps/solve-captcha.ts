import { defineStep } from '../language/definition.js';
import { selector } from '../language/step.js';
import { DEFAULT_HANDOVER_TIMEOUT_MS } from '../limits.js';

export const solveCaptcha = defineStep({
  types: ['solveCaptcha'],
  summary:
    "Hands a challenge to the operator's handler, or to a person. Where there is none, it does nothing.",
  readOnly: true,
  defaultTimeoutMs: DEFAULT_HANDOVER_TIMEOUT_MS,
  fields: () => ({
    selector: selector()
      .optional()
      .describe('The CAPTCHA within the page. The usual ones are found without it.'),
    solvedSelector: selector().optional().describe('Appears once it has been passed.'),
  }),
  async run(step, context) {
    await (await import('../runtime/challenges.js')).passChallenge(step, context);
  },
});
