import type { Changes } from './changes.js';
import type { CollectRows } from './rows.js';
import type { Settle } from './settle.js';
import type { Timers } from './timers.js';
import type { Tree } from './tree.js';

/** Gives what stopped it: the end of the content, or a limit. */
export type Scroll = (limits: { maxScreens: number; maxMs: number }) => Promise<'end' | 'screens' | 'time'>;

type Budget = { screens: number; leftMs(): number };

type Parts = {
  tree: Tree;
  timers: Timers;
  changes: Changes;
  settle: Settle;
  hideConsent(): void;
  collectRows: CollectRows;
};

export function scroller({ tree, timers, changes, settle, hideConsent, collectRows }: Parts): Scroll {
  const MAX_INNER_SCROLLERS = 5;
  const SMALLEST_SCROLLER = 100;
  /** Screens overlap, so that no row can slip between two. */
  const STEP = 0.9;
  /** At the bottom, a loader that is throttled or slow to start gets this long to show a sign. */
  const LAST_CHANCE_MS = 250;
  const requestFrame = requestAnimationFrame.bind(window);

  /** Scroll events and intersection observers fire with the next frame. */
  const nextFrame = (): Promise<unknown> => Promise.race([new Promise(requestFrame), timers.sleep(200)]);

  function innerScrollers(): Element[] {
    const found: Element[] = [];
    tree.walk(document.documentElement, (element) => {
      if (element.clientHeight >= SMALLEST_SCROLLER && tree.scrolls(element)) found.push(element);
      return !element.matches('head, textarea, select, pre, nav');
    });
    const areaOf = (element: Element): number => element.clientWidth * element.clientHeight;
    return found.sort((a, b) => areaOf(b) - areaOf(a)).slice(0, MAX_INNER_SCROLLERS);
  }

  /** Tells whether it moved. */
  function advance(element: Element): boolean {
    const from = element.scrollTop;
    const screen = Math.min(element.clientHeight, innerHeight);
    element.scrollTo({ top: from + screen * STEP, behavior: 'instant' });
    return element.scrollTop > from + 0.5;
  }

  function isAboveBottom({ scrollTop, clientHeight, scrollHeight }: Element): boolean {
    return scrollTop + clientHeight < scrollHeight - 2;
  }

  async function growsAtBottom(element: Element, budget: Budget): Promise<boolean> {
    const height = element.scrollHeight;
    // A page shorter than its window never scrolls, yet may be waiting for the event.
    const target = element === document.scrollingElement ? document : element;
    target.dispatchEvent(new Event('scroll', { bubbles: true }));
    changes.touch();
    await settle({ maxMs: budget.leftMs(), quietMs: LAST_CHANCE_MS, look: 'thin' });
    return collectRows(element) > 0 || element.scrollHeight > height;
  }

  async function exhaust(element: Element, budget: Budget): ReturnType<Scroll> {
    collectRows(element);
    while (budget.leftMs() > 0) {
      if (budget.screens <= 0 && isAboveBottom(element)) return 'screens';
      if (advance(element)) {
        budget.screens--;
        await nextFrame();
        await settle({ maxMs: budget.leftMs(), quietMs: 0, look: 'full' });
        collectRows(element);
      } else if (!(await growsAtBottom(element, budget))) break;
    }
    return budget.leftMs() > 0 ? 'end' : 'time';
  }

  return async ({ maxScreens, maxMs }) => {
    const deadline = performance.now() + maxMs;
    const budget = { screens: maxScreens, leftMs: () => deadline - performance.now() };
    hideConsent();
    const page = document.scrollingElement ?? document.documentElement;
    let ending = await exhaust(page, budget);
    for (const element of innerScrollers().filter((inner) => inner !== page)) {
      if (ending !== 'end') break;
      element.scrollIntoView({ block: 'nearest', behavior: 'instant' });
      ending = await exhaust(element, budget);
    }
    return ending;
  };
}
