import { z } from 'zod';
import { defineStep } from '../language/definition.js';
import { milliseconds, selector } from '../language/step.js';
import { MAX_PAGES } from '../limits.js';
import { PageTotals } from '../page/page-totals.js';
import { Pager } from '../page/pager.js';
import { forEachMatch } from '../page/rounds.js';
import { stepFailed } from '../runtime/failure.js';
import type { Capture } from '../runtime/run.js';
import type { ItemReading } from '../words/item-prompt.js';

const DEFAULT_MAX_ITEMS = 50;
const MAX_ITEMS = 1000;
const MAX_PROMPT_LENGTH = 10_000;
const DEFAULT_MAX_PAGES = 5;
const DEFAULT_NAME = 'items';

export const forEach = defineStep({
  types: ['forEach'],
  summary:
    "Captures what each match shows, opens or links to. In a scrape, the captures become the page's content.",
  defaultTimeoutMs: 10_000,
  fields: () => ({
    selector: selector().optional().describe('The items: a selector, or a description in plain words.'),
    observe: selector().optional().describe('The same as `selector`.'),
    value: selector().optional().describe('The same as `selector`.'),
    mode: z.enum(['click', 'inline', 'navigate']).optional().describe('Default "click".'),
    captureSelector: selector()
      .optional()
      .describe('What to capture. By default a dialog, or else the page.'),
    maxItems: z
      .int()
      .min(1)
      .max(MAX_ITEMS)
      .optional()
      .describe(`Over all pages. Default ${DEFAULT_MAX_ITEMS}.`),
    waitAfterClick: milliseconds().optional().describe('A pause, beside waiting for the page to settle.'),
    pagination: z
      .strictObject({ nextSelector: selector(), maxPages: z.int().min(1).max(MAX_PAGES).optional() })
      .optional()
      .describe(`\`maxPages\` counts the first page, and is ${DEFAULT_MAX_PAGES} by default.`),
    itemPrompt: z
      .string()
      .trim()
      .min(1)
      .max(MAX_PROMPT_LENGTH)
      .optional()
      .describe("What a model should read from each capture, as the item's `data`."),
  }),
  check: (step) =>
    (step.selector ?? step.observe ?? step.value) ? undefined : 'give the "selector" of the items.',
  writes: ({ name = DEFAULT_NAME }) => [name],
  async run(step, context) {
    const {
      name = DEFAULT_NAME,
      mode = 'click',
      maxItems = DEFAULT_MAX_ITEMS,
      pagination,
      waitAfterClick,
      captureSelector,
      itemPrompt,
    } = step;
    const target = step.selector ?? step.observe ?? step.value ?? '';
    const [{ VISITS }, { markdownOf }] = await Promise.all([
      import('../page/item-visits.js'),
      import('../page/captures.js'),
    ]);
    const pager = pagination && new Pager(pagination.nextSelector, { turnTimeoutMs: step.timeout }, context);
    const pages = new PageTotals();
    const captures: Capture[] = [];
    let readings: ItemReading[] = [];
    let visits = 0;
    try {
      for (let page = 1; ; page++) {
        const url = context.frame.url();
        await forEachMatch({ selector: target, limit: maxItems - visits, pages }, context, async (round) => {
          visits++;
          context.run.countStep();
          const item = await context.call('finding the item', () => round.element());
          captures.push(await VISITS[mode](item, { captureSelector, waitAfterClick }, context));
        });
        if (visits === 0) throw stepFailed(`"${target}" matched nothing, so there is nothing to capture.`);
        const isLast = visits === maxItems || page === (pagination?.maxPages ?? DEFAULT_MAX_PAGES);
        if (isLast || !(await pager?.turn())) break;
        pages.turn({ isSameUrl: context.frame.url() === url });
      }
      context.run.captures = [...(context.run.captures ?? []), ...captures];
      if (itemPrompt)
        readings = await (await import('../words/item-prompt.js')).readItems(captures, itemPrompt, context);
    } finally {
      context.run.memory.gather(
        name,
        captures.map((item, index) => ({ url: item.url, markdown: markdownOf(item), ...readings[index] })),
      );
    }
  },
});
