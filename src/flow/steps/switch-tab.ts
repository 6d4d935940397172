import type { Page } from 'playwright-core';
import { z } from 'zod';
import { defineStep } from '../language/definition.js';
import { finishAction, waitForField } from '../page/waiting.js';
import type { StepContext } from '../runtime/context.js';
import { stepFailed } from '../runtime/failure.js';

const MAX_TABS = 20;

export const switchTab = defineStep({
  types: ['switchTab'],
  summary: 'Goes to another tab, opens one or closes one.',
  readOnly: true,
  fields: () => ({
    action: z.enum(['switch', 'switchToLast', 'new', 'close']).optional(),
    target: z
      .union([z.int().min(0), z.string().min(1)])
      .optional()
      .describe(
        "A tab's position from 0, its `contextKey`, or a part of its URL or title. By default the newest.",
      ),
    tabIndex: z.int().min(0).optional().describe('The same as a number in `target`.'),
    url: z.string().min(1).optional().describe('What a new tab opens.'),
    contextKey: z.string().min(1).optional().describe('A name for the tab.'),
    waitFor: waitForField(),
  }),
  async run(step, context) {
    const { run } = context;
    const target = step.target ?? step.tabIndex;
    const base = context.page.url();
    let page: Page;
    if (step.action === 'new') page = await openTab(context);
    else if (step.action === 'close') page = await closeTab(target, context);
    else page = await findTab(target, context);

    await context.call('switching tabs', () => run.switchTo(page).then(() => page.bringToFront()));
    if (step.contextKey) run.namedTabs.set(step.contextKey, page);
    const inTab = context.in({ locals: context.scope.locals });
    if (step.url) await (await import('../page/navigation.js')).navigate(step.url, inTab, base);
    await finishAction(step, inTab);
  },
});

function openTab(context: StepContext): Promise<Page> {
  const browser = context.run.tab.context;
  if (browser.pages().length >= MAX_TABS) throw stepFailed(`${MAX_TABS} tabs are open already. Close some.`);
  return context.call('opening a tab', () => browser.newPage());
}

/** Gives the tab to go on in. */
async function closeTab(target: number | string | undefined, context: StepContext): Promise<Page> {
  const page = target === undefined ? context.page : await findTab(target, context);
  const others = context.run.tab.context.pages().filter((other) => other !== page);
  const next = page === context.page ? ((await page.opener()) ?? others.at(-1)) : context.page;
  if (!next) throw stepFailed('This is the only tab, so it cannot be closed.');
  await context.call('closing the tab', () => page.close());
  return next;
}

function findTab(target: number | string | undefined, context: StepContext): Promise<Page> {
  const { run } = context;
  const wanted = target === undefined ? 'another tab' : `the tab ${JSON.stringify(target)}`;
  return context.until(`waiting for ${wanted}`, async () => {
    const pages = run.tab.context.pages();
    // The click before this step may not have opened its tab yet.
    if (target === undefined) return pages.at(-1) !== context.page && pages.at(-1);
    if (typeof target === 'number' || /^\d+$/.test(target)) return pages[Number(target)];
    const titles = await Promise.all(pages.map((page) => page.title()));
    const matches = (page: Page, index: number): boolean =>
      `${page.url()}\n${titles[index]}`.includes(target);
    return run.namedTabs.get(target) ?? pages.find(matches);
  });
}
