import { z } from 'zod';
import { selector } from '../language/step.js';
import type { StepContext } from '../runtime/context.js';
import { stepFailed } from '../runtime/failure.js';
import { between } from '../runtime/pace.js';

const FRAME_MS = 16;
const DEFAULT_SCATTER_PX = 5;
/** How far a curved path may stray from the straight one, as a share of its length. */
const MAX_BEND = 0.25;
/** Pages take a drag for one only after several moves. */
const MIN_MOVES = 3;

export type Point = { x: number; y: number };

export type PointerTarget = {
  selector?: string;
  offsetX?: number;
  offsetY?: number;
  x?: number;
  y?: number;
  randomizeOffset?: boolean | number;
};

export const scatterField = (): z.ZodOptional<z.ZodType<boolean | number, boolean | number>> =>
  z
    .union([z.boolean(), z.number().min(0)])
    .optional()
    .describe('Miss the point by up to this many pixels (5 if true), staying inside the element.');

export const pointerTarget = (): z.ZodType<PointerTarget, PointerTarget> =>
  z
    .strictObject({
      selector: selector().optional(),
      offsetX: z.number().optional().describe("Pixels right of the element's centre."),
      offsetY: z.number().optional().describe("Pixels below the element's centre."),
      x: z.number().optional(),
      y: z.number().optional(),
      randomizeOffset: scatterField(),
    })
    .refine(
      ({ selector, x, y }) => selector !== undefined || (x !== undefined && y !== undefined),
      'give a "selector", or both "x" and "y".',
    );

/** Where a target lies in the viewport, once it has been scrolled into view. */
export async function pointOf(target: PointerTarget, context: StepContext): Promise<Point> {
  if (target.selector === undefined) return { x: target.x ?? 0, y: target.y ?? 0 };
  const element = await context.find(target.selector);
  const box = await context.call(`measuring "${target.selector}"`, async (options) => {
    await element.scrollIntoViewIfNeeded(options);
    return element.boundingBox(options);
  });
  if (!box) throw stepFailed(`"${target.selector}" disappeared before the pointer could reach it.`);
  const scatter = target.randomizeOffset === true ? DEFAULT_SCATTER_PX : Number(target.randomizeOffset ?? 0);
  const along = (start: number, length: number, offset = 0): number => {
    const room = Math.max(0, Math.min(scatter, length / 2 - Math.abs(offset) - 1));
    return start + length / 2 + offset + between({ min: -room, max: room });
  };
  return { x: along(box.x, box.width, target.offsetX), y: along(box.y, box.height, target.offsetY) };
}

/** Moves the pointer over `durationMs`, on a curve that speeds up and slows down if `curved`. */
export async function movePointer(
  to: Point,
  { durationMs, curved }: { durationMs: number; curved: boolean },
  context: StepContext,
): Promise<void> {
  const from = context.run.pointer;
  const bend = curved ? between({ min: -MAX_BEND, max: MAX_BEND }) : 0;
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  await animate(durationMs, context, (share) => {
    const progress = curved ? share * share * (3 - 2 * share) : share;
    const aside = 2 * progress * (1 - progress) * bend;
    return context.page.mouse.move(from.x + dx * progress - dy * aside, from.y + dy * progress + dx * aside);
  });
  context.run.pointer = to;
}

/** Calls `draw` with a share that rises to exactly 1, keeping to the clock however slow each call is. */
export async function animate(
  durationMs: number,
  context: StepContext,
  draw: (share: number) => Promise<unknown>,
): Promise<void> {
  const startedAt = performance.now();
  for (let moves = 1, share = 0; share < 1; moves++) {
    await context.pause(Math.min(FRAME_MS, durationMs));
    const elapsed = durationMs > 0 ? (performance.now() - startedAt) / durationMs : 1;
    share = Math.min(1, elapsed, moves / MIN_MOVES);
    await context.call('moving the pointer', () => draw(share));
  }
}
