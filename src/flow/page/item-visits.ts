import type { Locator } from 'playwright-core';
import type { StepContext } from '../runtime/context.js';
import { stepFailed } from '../runtime/failure.js';
import type { Capture } from '../runtime/run.js';
import { engineSelector } from '../runtime/scope.js';
import { capture } from './captures.js';
import { navigate } from './navigation.js';
import { waitFor } from './waiting.js';

const DIALOG = 'dialog[open], [role=dialog], [role=alertdialog], [aria-modal=true]';
const CLOSE_BUTTON =
  '[aria-label*=close i], [data-dismiss], [data-bs-dismiss], [class*=close i], [id*=close i], button:text-matches("^(close|×|✕|x)$", "i")';
/** How long a `captureSelector` may take to show something new, where it shows something already. */
const REVEAL_MS = 1000;

export type VisitOptions = { captureSelector?: string; waitAfterClick?: number };

/** The ways of `forEach` to get at what an item has to show. Each leaves the list as it found it. */
export const VISITS = { inline: readInline, click: readRevealed, navigate: readLinked };

async function readInline(
  item: Locator,
  { captureSelector }: VisitOptions,
  context: StepContext,
): Promise<Capture> {
  if (captureSelector === undefined) return capture(item, context);
  if (context.isDescription(captureSelector)) {
    const inItem = context.in({ ...context.scope, round: { items: item, element: async () => item } });
    return capture(await inItem.find(captureSelector), context);
  }
  const query = engineSelector(captureSelector);
  const part = item.and(context.frame.locator(query)).or(item.locator(query)).first();
  if ((await context.call('reading the item', () => part.count())) > 0) return capture(part, context);
  context.place.selector = captureSelector;
  throw stepFailed(`"${captureSelector}" is not in the item.`);
}

async function readRevealed(item: Locator, options: VisitOptions, context: StepContext): Promise<Capture> {
  const listUrl = context.page.url();
  const captured = await capture(await reveal(item, options, context), context);
  await closeDialog(item, context);
  await returnTo(listUrl, item, context);
  return captured;
}

/** Clicks the item, and gives what that opened. Nothing means the page as a whole. */
async function reveal(
  item: Locator,
  options: VisitOptions,
  context: StepContext,
): Promise<Locator | undefined> {
  const { captureSelector } = options;
  if (captureSelector !== undefined && context.isDescription(captureSelector)) {
    return revealDescribed(item, { ...options, captureSelector }, context);
  }
  const panels = context.frame.locator(engineSelector(captureSelector ?? DIALOG));
  const before = await context.until('reading the page', () => shownTexts(panels));
  await click(item, options, context);

  const patienceEndsAt = performance.now() + (captureSelector === undefined ? 0 : REVEAL_MS);
  context.place.selector = captureSelector;
  const { panel } = await context.until(
    `waiting for "${captureSelector ?? 'a dialog'}" to be visible`,
    async () => {
      const now = await shownTexts(panels);
      const changed = now.findIndex((text, index) => text !== null && text !== before[index]);
      if (changed >= 0) return { panel: panels.nth(changed) };
      if (captureSelector === undefined) return { panel: await ownPanelOf(item, context) };
      const shown = panels.filter({ visible: true });
      const own = item.locator(engineSelector(captureSelector)).and(shown);
      if ((await own.count()) > 0) return { panel: own.first() };
      return performance.now() > patienceEndsAt && (await shown.count()) === 1 && { panel: shown };
    },
  );
  return panel;
}

/** Of several panels that fit, as in an accordion, the one that was not there before. */
async function revealDescribed(
  item: Locator,
  options: VisitOptions & { captureSelector: string },
  context: StepContext,
): Promise<Locator> {
  const textsOf = (matches: Locator): Promise<string[]> =>
    context.until('reading the page', () => matches.allTextContents());
  const earlier = await context.until('reading the page', () => context.matches(options.captureSelector));
  const before = await textsOf(earlier);
  await click(item, options, context);
  const panels = await context.locate(options.captureSelector);
  const fresh = (await textsOf(panels)).findIndex((text) => !before.includes(text));
  return panels.nth(Math.max(0, fresh));
}

async function readLinked(item: Locator, options: VisitOptions, context: StepContext): Promise<Capture> {
  const { run, page: list } = context;
  const listUrl = list.url();
  const href = await context.call("reading the item's link", (call) =>
    item.evaluate(linkOf, undefined, call),
  );
  const inPage = context.in({ locals: context.scope.locals });
  const readPage = async (): Promise<Capture> =>
    capture(
      options.captureSelector === undefined ? undefined : await inPage.find(options.captureSelector),
      inPage,
    );
  if (href === undefined) {
    await click(item, options, context);
    if (list.url() === listUrl) throw stepFailed('The item has no link, and a click on it led nowhere.');
    return readPage().finally(() => returnTo(listUrl, item, context));
  }

  // Another tab keeps the list's place, its filters and what "load more" has added.
  const { frame } = run;
  const page = await context.call('opening a tab', () => run.tab.context.newPage());
  try {
    await context.call('switching tabs', () => run.switchTo(page));
    await navigate(href, inPage);
    await inPage.pause(options.waitAfterClick);
    return await readPage();
  } finally {
    await context.operation.race(run.switchTo(list).then(() => page.close()));
    run.frame = frame;
  }
}

async function click(item: Locator, { waitAfterClick }: VisitOptions, context: StepContext): Promise<void> {
  await context.call('clicking the item', (options) => item.click(options));
  await context.pause(waitAfterClick);
  await waitFor('networkidle', context);
}

/** Null for an element that is not drawn. */
function shownTexts(panels: Locator): Promise<(string | null)[]> {
  return panels.evaluateAll((nodes) =>
    nodes.map((node) =>
      node.checkVisibility({ checkVisibilityCSS: true }) && node.getBoundingClientRect().height > 0
        ? node.textContent
        : null,
    ),
  );
}

/** What an accordion's markup says that its heading opens. */
async function ownPanelOf(item: Locator, context: StepContext): Promise<Locator | undefined> {
  const [id] = await item.evaluateAll((nodes) => nodes.map((node) => node.getAttribute('aria-controls')));
  const controlled = context.frame.locator(`[id=${JSON.stringify(id ?? '')}]`);
  const panel = controlled
    .or(item.locator('xpath=ancestor-or-self::details[1]'))
    .filter({ visible: true })
    .first();
  return (await panel.count()) > 0 ? panel : undefined;
}

/** A dialog, or anything else that has come to cover the list, would take the next click. */
async function closeDialog(item: Locator, context: StepContext): Promise<void> {
  const dialog = context.frame.locator(DIALOG).filter({ visible: true });
  const isBlocked = (): Promise<boolean> =>
    context.call(
      'looking for a dialog',
      async () => (await item.evaluateAll(isCovered)) || (await dialog.count()) > 0,
    );
  if (!(await isBlocked())) return;
  await context.call('pressing Escape', () => context.page.keyboard.press('Escape'));
  await waitFor('networkidle', context);
  if (!(await isBlocked())) return;
  await context.call('closing the dialog', () =>
    context.frame
      .locator(CLOSE_BUTTON)
      .filter({ visible: true })
      .evaluateAll((buttons) => {
        const onTop = buttons.findLast((button) => {
          const { x, y, width, height } = button.getBoundingClientRect();
          return button.contains(document.elementFromPoint(x + width / 2, y + height / 2));
        });
        onTop?.dispatchEvent(new MouseEvent('click', { bubbles: true, cancelable: true }));
      }),
  );
  await waitFor('networkidle', context);
}

async function returnTo(listUrl: string, item: Locator, context: StepContext): Promise<void> {
  if (context.page.url() === listUrl) return;
  const isListShown = await context.call('looking for the list', () => item.isVisible());
  if (isListShown && new URL(listUrl).pathname === new URL(context.page.url()).pathname) return;
  context.renew();
  await context.call('going back to the list', (options) =>
    context.page.goBack({ ...options, waitUntil: 'commit' }),
  );
  await waitFor('networkidle', context);
}

// The functions below run in the page.

function linkOf(item: Element): string | undefined {
  const links = [
    item.closest('a[href]'),
    item.querySelector(':is(h1, h2, h3, h4) a[href]'),
    ...item.querySelectorAll('a[href]'),
  ];
  return links
    .filter((link) => link instanceof HTMLAnchorElement)
    .find((link) => /^https?:$/.test(link.protocol) && !/^#[^/!]*$/.test(link.getAttribute('href') ?? ''))
    ?.href;
}

function isCovered([item]: Element[]): boolean {
  if (!item) return false;
  const { x, y, width, height } = item.getBoundingClientRect();
  const top = (item.getRootNode() as Document | ShadowRoot).elementFromPoint(x + width / 2, y + height / 2);
  return top !== null && !item.contains(top) && !top.contains(item);
}
