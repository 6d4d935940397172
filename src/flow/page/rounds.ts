import { randomUUID } from 'node:crypto';
import type { Locator } from 'playwright-core';
import { messageOf } from '../../core/index.js';
import type { StepContext } from '../runtime/context.js';
import type { Round } from '../runtime/scope.js';
import type { PageTotals } from './page-totals.js';

/** Attributes that start with this are ours, and are left out of everything that is read. */
export const MARK_PREFIX = 'data-gannet-mark-';

export const newMark = (): string => `${MARK_PREFIX}${randomUUID().slice(0, 8)}`;

type Loop = {
  selector: string;
  limit?: number;
  /** Of a pagination around the loop, so that "load more" does not repeat its rounds. */
  pages: PageTotals | undefined;
};

/**
 * Calls `visit` for each match, as the page has them now. A round that fails is a warning, unless
 * every round does. Finding no match is a warning too, since an empty list is an answer.
 */
export async function forEachMatch(
  { selector, limit, pages }: Loop,
  context: StepContext,
  visit: (round: Round, index: number) => Promise<void>,
): Promise<void> {
  if (!(await awaitMatch(selector, context))) return;
  const { path } = context.place;
  const mark = newMark();
  const items = await context.locate(selector);
  const marked = context.frame.locator(`[${mark}]`);
  const texts = await context.until(`collecting "${selector}"`, () => items.evaluateAll(numberAll, mark));
  const positions = [...texts.keys()].slice(pages?.countRepeated(path, texts)).slice(0, limit);

  let failures = 0;
  for (const [index, position] of positions.entries()) {
    context.renew();
    const own = context.frame.locator(`[${mark}="${position}"]`).first();
    // An element stays itself when others are removed. One that was drawn anew is found by its position.
    const element = async (): Promise<Locator> => {
      if ((await own.count()) > 0) return own;
      const isRedrawn = (await marked.count()) === 0 || (await items.count()) === texts.length;
      return isRedrawn ? items.nth(position) : own;
    };
    try {
      await visit({ items: items.or(marked), element }, index);
    } catch (error) {
      if (!context.canRecoverFrom(error) || ++failures === positions.length) throw error;
      context.warn('element_skipped', `Skipped element ${index}. ${messageOf(error)}`);
    }
  }

  context.renew();
  if (context.frame.isDetached()) return;
  await context.until(`leaving "${selector}"`, async () => {
    await marked.evaluateAll((nodes, name) => nodes.map((node) => node.removeAttribute(name)), mark);
    pages?.remember(path, await items.allTextContents());
    return true;
  });
}

async function awaitMatch(selector: string, context: StepContext): Promise<boolean> {
  await context.settle();
  try {
    await context.find(selector, 'attached');
    return true;
  } catch (error) {
    if (!context.hasTimedOut(error)) throw error;
    context.warn('no_match', `"${selector}" matched nothing.`);
    return false;
  }
}

/** Runs in the page. */
function numberAll(nodes: Element[], mark: string): string[] {
  for (const [position, node] of nodes.entries()) node.setAttribute(mark, String(position));
  return nodes.map((node) => node.textContent ?? '');
}
