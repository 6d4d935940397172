import type { Tab } from '../browser/index.js';
import { HtmlDocument, surveySparsePage } from '../content/index.js';
import type { ChallengeKind, Operation } from '../core/index.js';
import { MAX_INTERSTITIAL_WAIT_MS, POLL_MS, REPORT_RESERVE_MS } from './limits.js';
import { challengeOf } from './recognition.js';
import type { SignInContext } from './sign-in.js';

/** The challenge that a tab shows now. */
export async function challengeIn(
  tab: Tab,
  operation: Operation,
  signIn?: SignInContext,
): Promise<ChallengeKind | undefined> {
  const html = await tab.glance(operation, { evenIfFull: signIn?.signedOutSelector !== undefined });
  if (html === undefined) return undefined;
  const document = new HtmlDocument(html, tab.page.url());
  return challengeOf(document, surveySparsePage(document), { ...tab.navigation.response, signIn });
}

/** Lets the page settle, and an interstitial clear. Gives the challenge that is left, if any. */
export async function arrive(
  tab: Tab,
  operation: Operation,
  signIn?: SignInContext,
): Promise<ChallengeKind | undefined> {
  const isClear = async (): Promise<boolean> => (await challengeIn(tab, operation)) !== 'interstitial';
  // The first look comes before the settling, for which an interstitial's spinner would never stop.
  if (await isClear()) {
    await tab.settle(operation);
    const kind = await challengeIn(tab, operation, signIn);
    if (kind !== 'interstitial') return kind;
  }
  operation.doing('waiting for a bot check to clear');
  const hasCleared = await comesTrue(tab, isClear, MAX_INTERSTITIAL_WAIT_MS, operation);
  return hasCleared ? challengeIn(tab, operation, signIn) : 'interstitial';
}

/** Whether `probe` holds within the time, and still does on the settled page. A page half loaded shows no challenge. */
export async function comesTrue(
  tab: Tab,
  probe: () => Promise<boolean>,
  limitMs: number,
  operation: Operation,
): Promise<boolean> {
  const endsAt = performance.now() + Math.min(limitMs, usableMs(operation));
  for (;;) {
    if (await probe()) {
      await tab.settle(operation);
      if (await probe()) return true;
    }
    if (performance.now() + POLL_MS > endsAt) return false;
    await operation.sleep(POLL_MS);
  }
}

export function usableMs({ remainingMs }: Operation): number {
  return remainingMs - Math.min(REPORT_RESERVE_MS, remainingMs / 4);
}
