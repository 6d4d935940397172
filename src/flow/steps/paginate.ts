import { z } from 'zod';
import { defineStep } from '../language/definition.js';
import { selector } from '../language/step.js';
import { MAX_PAGES } from '../limits.js';
import { PageTotals } from '../page/page-totals.js';
import { Pager } from '../page/pager.js';
import { waitForField } from '../page/waiting.js';

export const paginate = defineStep({
  types: ['paginate'],
  summary: 'Runs steps on each page of a list, and adds up what they extract.',
  fields: (steps) => ({
    selector: selector().describe('The link or button for the next page, or for more.'),
    maxPages: z.int().min(1).max(MAX_PAGES).optional().describe('Counting the first. Default 1.'),
    extractSteps: steps.optional(),
    waitFor: waitForField(),
  }),
  async run({ selector: next, maxPages = 1, extractSteps = [], waitFor, timeout }, context) {
    if (maxPages === 1) return context.runSteps(extractSteps, 'extractSteps');
    const pager = new Pager(next, { waitFor, turnTimeoutMs: timeout }, context);
    const totals = new PageTotals();
    await context.run.memory.addingUp(totals, async () => {
      for (let page = 1; ; page++) {
        const url = context.frame.url();
        await context.runSteps(extractSteps, 'extractSteps');
        if (page === maxPages || !(await pager.turn())) return;
        totals.turn({ isSameUrl: context.frame.url() === url });
      }
    });
  },
});
