import { z } from 'zod';
import { defineStep } from '../language/definition.js';
import { milliseconds } from '../language/step.js';
import { animate, movePointer, type Point, pointerTarget, pointOf, scatterField } from '../page/pointer.js';
import { finishAction, waitForField } from '../page/waiting.js';
import type { StepContext } from '../runtime/context.js';
import { between, type Range } from '../runtime/pace.js';

const DEFAULT_MOVE_MS = 500;
const DEFAULT_WHEEL_MS = 100;
const MAX_WAYPOINTS = 100;

const delay = (): z.ZodOptional<z.ZodType<number | Range, number | Range>> =>
  z.union([milliseconds(), z.strictObject({ min: milliseconds(), max: milliseconds() })]).optional();

export const mousemove = defineStep({
  types: ['mousemove', 'mouseMove'],
  summary: 'Moves the pointer to an element or a point, and may click, drag or turn the wheel there.',
  fields: () => ({
    action: z.enum(['move', 'click', 'drag', 'wheel']).optional(),
    mouseTarget: pointerTarget().optional(),
    endPoint: pointerTarget().optional().describe('Where a drag ends.'),
    dragTo: pointerTarget().optional().describe('The same as `endPoint`.'),
    delta: z.strictObject({ x: z.number().optional(), y: z.number().optional() }).optional(),
    startPoint: pointerTarget().optional(),
    pathPoints: z.array(pointerTarget()).max(MAX_WAYPOINTS).optional().describe('Points to pass on the way.'),
    duration: milliseconds().optional().describe('Of the movement. Default 500.'),
    humanLike: z.boolean().optional().describe('Move on a curve. Default true.'),
    randomizeOffset: scatterField(),
    delayBeforeAction: delay(),
    delayAfterAction: delay(),
    waitFor: waitForField(),
  }),
  check({ action, mouseTarget, endPoint, dragTo, delta }) {
    if (!mouseTarget && (action === 'drag' || !endPoint))
      return 'give "mouseTarget": { "selector": … } or { "x": …, "y": … }.';
    if (action === 'drag' && !(endPoint ?? dragTo)) return 'give the "endPoint" of the drag.';
    return action === 'wheel' && !delta ? 'give the wheel\'s "delta", such as { "y": 200 }.' : undefined;
  },
  async run(step, context) {
    const { action = 'move', duration = DEFAULT_MOVE_MS, humanLike: curved = true, randomizeOffset } = step;
    const { mouse } = context.page;
    const travel = async (targets: (typeof step.mouseTarget)[], durationMs: number): Promise<void> => {
      for (const target of targets) {
        const point = await pointOf({ randomizeOffset, ...target }, context);
        await movePointer(point, { durationMs: durationMs / targets.length, curved }, context);
      }
    };

    if (step.startPoint) await jumpTo(await pointOf(step.startPoint, context), context);
    // A drag and a wheel spend the duration on themselves.
    const approachMs = action === 'move' || action === 'click' ? duration : 0;
    await travel([...(step.pathPoints ?? []), step.mouseTarget ?? step.endPoint], approachMs);
    await context.pause(lengthOf(step.delayBeforeAction));
    if (action === 'click' || action === 'drag') {
      await context.call('pressing the mouse button', () => mouse.down());
      try {
        if (action === 'drag') await travel([step.endPoint ?? step.dragTo], duration);
      } finally {
        await context.call('releasing the mouse button', () => mouse.up());
      }
    }
    if (action === 'wheel') await turnWheel(step.delta ?? {}, step.duration ?? DEFAULT_WHEEL_MS, context);
    await context.pause(lengthOf(step.delayAfterAction));
    await finishAction(step, context);
  },
});

async function jumpTo(point: Point, context: StepContext): Promise<void> {
  await context.call('moving the pointer', () => context.page.mouse.move(point.x, point.y));
  context.run.pointer = point;
}

function turnWheel(
  { x = 0, y = 0 }: Partial<Point>,
  durationMs: number,
  context: StepContext,
): Promise<void> {
  let turned = { x: 0, y: 0 };
  return animate(durationMs, context, (share) => {
    const before = turned;
    turned = { x: Math.round(x * share), y: Math.round(y * share) };
    return context.page.mouse.wheel(turned.x - before.x, turned.y - before.y);
  });
}

function lengthOf(pause: number | Range | undefined): number | undefined {
  return typeof pause === 'object' ? between(pause) : pause;
}
