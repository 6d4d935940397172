import type { StepContext } from './context.js';

const KEY_PAUSE_MS = { min: 40, max: 140 };
const THINKING_PAUSE_MS = { min: 200, max: 600 };
const VARIATION = 0.15;

export type Range = { min: number; max: number };

export const between = ({ min, max }: Range): number => min + Math.random() * (max - min);

export const varied = (amount: number): number =>
  amount * between({ min: 1 - VARIATION, max: 1 + VARIATION });

/** A step's own choice comes before the run's. */
export function isHumanPaced(choice: boolean | undefined, context: StepContext): boolean {
  return choice ?? context.run.settings.humanPaced ?? false;
}

export const think = (context: StepContext): Promise<void> => context.pause(between(THINKING_PAUSE_MS));

/** Types into the focused element, key by key, at a person's uneven pace. */
export async function typeByHand(text: string, context: StepContext): Promise<void> {
  for (const character of text) {
    await context.call('typing', () => context.page.keyboard.type(character));
    await context.pause(between(KEY_PAUSE_MS));
  }
}
