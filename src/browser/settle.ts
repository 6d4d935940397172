import type { Frame, Page } from 'playwright-core';
import { messageOf, type Operation } from '../core/index.js';
import type { Verdict } from './in-page/settle.js';
import { CAPTURE_RESERVE_MS, MAX_FRAME_WAIT_MS, MAX_FRAMES, MAX_SETTLE_MS } from './limits.js';
import type { Navigation } from './navigation.js';
import type { Traffic } from './traffic.js';

const POLL_MS = 10;

/** Whether a call failed only because its document was replaced or its frame removed. */
export function isNavigatedAway(error: unknown): boolean {
  return /context was destroyed|interrupted by another navigation|frame (?:was|got) detached|Cannot find context/i.test(
    messageOf(error),
  );
}

/** How long waiting may take, at most `limitMs`, and still leave time to capture the page. */
export function waitBudgetMs(operation: Operation, limitMs: number): number {
  const { remainingMs } = operation;
  return Math.min(limitMs, remainingMs - Math.min(CAPTURE_RESERVE_MS, remainingMs / 4));
}

export async function settlePage(
  page: Page,
  traffic: Traffic,
  navigation: Navigation,
  operation: Operation,
): Promise<void> {
  const deadline = performance.now() + waitBudgetMs(operation, MAX_SETTLE_MS);
  const leftMs = (): number => Math.max(0, deadline - performance.now());
  const hasScripts = traffic.visit?.request.javascript !== false;
  const over = new Promise<undefined>((resolve) => {
    navigation.onOver = () => resolve(undefined);
  });
  operation.doing('waiting for the page to settle');

  let verdict: Verdict | undefined;
  while (!verdict && !navigation.isOver) {
    if (traffic.isNavigating) {
      await operation.sleep(POLL_MS);
      continue;
    }
    const settling = hasScripts ? settleFrame(page.mainFrame(), leftMs()) : loadPage(page, leftMs());
    verdict = await operation.race(Promise.race([settling, over]));
    if (!verdict) await operation.sleep(POLL_MS);
    else if (traffic.isNavigating) verdict = undefined;
    else if (!verdict.waitingFor && (await awaitCode(traffic, verdict, leftMs(), operation))) {
      verdict = undefined;
    }
  }
  if (navigation.isOver) return;
  if (verdict?.waitingFor) {
    const remedy = 'If content is missing, name it with waitFor or allow more time.';
    operation.warn('unsettled', `The page was captured while ${verdict.waitingFor}. ${remedy}`);
  }
  if (hasScripts) await settleChildFrames(page, Math.min(MAX_FRAME_WAIT_MS, leftMs()), operation);
}

/** With scripts off, timers do not run in the page either, so it cannot watch itself. */
function loadPage(page: Page, maxMs: number): Promise<Verdict> {
  return page.waitForLoadState('load', { timeout: Math.max(1, maxMs) }).then(
    () => ({ patienceMs: 0 }),
    () => ({ patienceMs: 0, waitingFor: 'it was still loading' }),
  );
}

/** Undefined if the document was replaced meanwhile. */
async function settleFrame(frame: Frame, maxMs: number): Promise<Verdict | undefined> {
  try {
    return await frame.evaluate(
      (limit) => window.__gannet?.settle({ maxMs: limit }) ?? { patienceMs: 0 },
      maxMs,
    );
  } catch (error) {
    if (isNavigatedAway(error)) return undefined;
    throw error;
  }
}

/** A page cannot see its own imports on their way. Tells whether any arrived, which may have changed it. */
async function awaitCode(
  { loading }: Traffic,
  { patienceMs }: Verdict,
  maxMs: number,
  operation: Operation,
): Promise<boolean> {
  const deadline = performance.now() + maxMs;
  const awaited = [...loading];
  while (awaited.length > 0 && performance.now() < deadline) {
    if (awaited.some(([request]) => !loading.has(request))) return true;
    if (awaited.every(([, startedAt]) => performance.now() - startedAt > patienceMs)) break;
    await operation.sleep(POLL_MS);
  }
  return false;
}

/** A frame that fails or hangs must not cost the page. The snapshot reports one that it cannot read. */
async function settleChildFrames(page: Page, maxMs: number, operation: Operation): Promise<void> {
  const frames = page.frames().filter((frame) => frame.parentFrame());
  if (frames.length === 0) return;
  const settling = frames.slice(0, MAX_FRAMES).map((frame) => settleFrame(frame, maxMs));
  await Promise.allSettled([operation.within(maxMs, (part) => part.race(Promise.allSettled(settling)))]);
  operation.signal.throwIfAborted();
}
