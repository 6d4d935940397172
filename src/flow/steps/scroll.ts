import { z } from 'zod';
import { defineStep } from '../language/definition.js';
import { selector } from '../language/step.js';
import { waitFor, waitForField } from '../page/waiting.js';
import type { StepContext } from '../runtime/context.js';
import { isHumanPaced, varied } from '../runtime/pace.js';

const DIRECTIONS = { down: [0, 1], up: [0, -1], right: [1, 0], left: [-1, 0] } as const;

type Box = HTMLElement | SVGElement;

type Movement = {
  smooth: boolean;
  /** Bring the element into view, this far below the top. */
  margin?: number;
  /** Go to this share of the way down. */
  share?: number;
  direction?: readonly [number, number];
  distance?: number;
};

export const scroll = defineStep({
  types: ['scroll'],
  summary: 'Scrolls by a distance, to a percentage of the page, or to an element.',
  readOnly: true,
  fields: () => ({
    direction: z.enum(['down', 'up', 'left', 'right']).optional(),
    distance: z.number().optional().describe('Pixels. By default one screen.'),
    to: z
      .union([
        z
          .string()
          .regex(
            /^(top|bottom|(100|\d\d?(\.\d+)?) ?%)$/,
            'use "top", "bottom" or a percentage such as "80%".',
          ),
        z.number().min(0).max(100),
      ])
      .optional()
      .describe('"top", "bottom" or a percentage.'),
    selector: selector()
      .optional()
      .describe('The element to bring into view or, with `direction`, `distance` or `to`, to scroll inside.'),
    scrollIntoView: z.boolean().optional().describe('Centre the element, in place of putting it at the top.'),
    scrollMargin: z.number().optional().describe('Pixels to leave above the element.'),
    behavior: z.enum(['smooth', 'auto']).optional(),
    humanLike: z.boolean().optional().describe('Scroll smoothly, and vary the distance slightly.'),
    waitFor: waitForField(),
  }),
  async run(step, context) {
    const { direction, distance, to, scrollMargin } = step;
    const isHuman = isHumanPaced(step.humanLike, context);
    const smooth = step.behavior ? step.behavior === 'smooth' : isHuman;
    const movement: Movement = { smooth };
    if (to !== undefined) movement.share = { top: 0, bottom: 1 }[to] ?? Number.parseFloat(String(to)) / 100;
    else if (step.selector === undefined || (direction ?? distance) !== undefined) {
      movement.direction = DIRECTIONS[direction ?? 'down'];
      movement.distance = distance !== undefined && isHuman ? varied(distance) : distance;
    } else movement.margin = scrollMargin ?? (step.scrollIntoView ? undefined : 0);

    await move(step.selector, movement, context);
    context.run.isSettled = false;
    // What a scroll loads decides how far the next one can go.
    await (step.waitFor === undefined ? context.settle() : waitFor(step.waitFor, context));
  },
});

async function move(target: string | undefined, movement: Movement, context: StepContext): Promise<void> {
  const element = target === undefined ? undefined : await context.find(target, 'attached');
  await context.call('scrolling', async (options) => {
    const box = await (element?.elementHandle(options) ?? context.frame.evaluateHandle(mainScroller));
    await context.frame.evaluate(scrollInPage, { ...movement, box });
    if (context.run.settings.javascript !== false)
      await context.frame.evaluate(cameToRest, { ...movement, box });
    await box.dispose();
  });
}

// The functions below run in the page.

/** Many applications never scroll the page, only its largest pane. */
function mainScroller(): HTMLElement {
  const page = (document.scrollingElement ?? document.documentElement) as HTMLElement;
  if (page.scrollHeight > page.clientHeight || page.scrollWidth > page.clientWidth) return page;
  const [largest] = [...document.querySelectorAll<HTMLElement>('*')]
    .filter(
      (pane) => pane.scrollHeight > pane.clientHeight && /auto|scroll/.test(getComputedStyle(pane).overflowY),
    )
    .sort((a, b) => b.clientWidth * b.clientHeight - a.clientWidth * a.clientHeight);
  return largest ?? page;
}

function scrollInPage({ box, smooth, margin, share, direction, distance }: Movement & { box: Box }): void {
  const behavior = smooth ? 'smooth' : 'instant';
  if (share !== undefined) box.scrollTo({ top: (box.scrollHeight - box.clientHeight) * share, behavior });
  else if (direction) {
    const [across, down] = direction;
    box.scrollBy({
      left: across * (distance ?? box.clientWidth),
      top: down * (distance ?? box.clientHeight),
      behavior,
    });
  } else {
    const ownMargin = box.style.scrollMarginTop;
    if (margin) box.style.scrollMarginTop = `${margin}px`;
    box.scrollIntoView({ block: margin === undefined ? 'center' : 'start', behavior });
    if (margin) box.style.scrollMarginTop = ownMargin;
  }
}

/** Ends once nothing moves any more, and scroll listeners have run. */
async function cameToRest({ box, smooth }: Movement & { box: Box }): Promise<void> {
  for (let still = 0, last = ''; still < (smooth ? 6 : 1); ) {
    await new Promise(requestAnimationFrame);
    const now = [box.scrollTop, box.scrollLeft, Math.round(box.getBoundingClientRect().top)].join();
    [still, last] = [now === last ? still + 1 : 0, now];
  }
}
