import { GannetError } from '../../core/index.js';
import { defineStep } from '../definition.js';
import { selector } from '../step.js';

export const solveCaptcha = defineStep({
  types: ['solveCaptcha'],
  summary: 'Hands a challenge over. This version accepts the step in a file, and cannot run it.',
  readOnly: true,
  fields: () => ({ selector: selector().optional() }),
  run: () =>
    Promise.reject(
      new GannetError('invalid_request', 'This version cannot run solveCaptcha. Remove the step.'),
    ),
});
