import { GannetError } from '../../core/index.js';
import type { StepRunner } from '../definition.js';
import { condition } from './condition.js';
import { gotoStep } from './goto-step.js';
import { wait } from './wait.js';

/** Every step of the language. */
export const STEPS = [wait, condition, gotoStep] as const;

export function runnerOf(type: string): StepRunner {
  const runner = STEPS.find(({ types }) => types.includes(type));
  if (runner) return runner;
  throw new GannetError('internal_error', `No step is of the type "${type}".`);
}
