import type { TabRequest } from '../browser/index.js';
import { arrive, challengeIn, type Handover, isPassable } from '../challenge/index.js';
import { decodeText, type Operation } from '../core/index.js';
import { type CookieJar, userAgentOf, type Way } from '../net/index.js';
import type { Fetched } from './fetched.js';
import type { LazyPool } from './lazy-pool.js';

type Obstacle = {
  kind: 'interstitial' | 'captcha';
  /** The response that was the challenge. */
  fetched: Fetched;
  /** When it was asked for, by `performance.now`. */
  askedAt: number;
  request: TabRequest & Way;
  isHttpOnly: boolean;
  browsers: LazyPool;
};

type Turn = { ended: Promise<unknown>; passedAt: number };

/** The pages of a job share a jar, and meet a site's challenge together. One handover serves them all. */
const turns = new WeakMap<CookieJar, Map<string, Turn>>();

/** Returns when the jar holds what should let the page through. */
export async function handOver(handover: Handover, obstacle: Obstacle, operation: Operation): Promise<void> {
  const { jar, url } = obstacle.request;
  const { origin } = new URL(url);
  const ofJar = turns.get(jar) ?? new Map<string, Turn>();
  const turn = ofJar.get(origin) ?? { ended: Promise.resolve(), passedAt: 0 };
  turns.set(jar, ofJar.set(origin, turn));

  const passing = turn.ended.then(async () => {
    operation.signal.throwIfAborted();
    if (turn.passedAt > obstacle.askedAt) return;
    await pass(handover, obstacle, operation);
    turn.passedAt = performance.now();
  });
  turn.ended = Promise.allSettled([passing]);
  await operation.race(passing);
}

async function pass(handover: Handover, obstacle: Obstacle, operation: Operation): Promise<void> {
  const { kind, fetched, request, browsers, isHttpOnly } = obstacle;
  if (handover.overHttp && (isHttpOnly || handover.isNobody)) {
    const challenge = {
      kind,
      url: fetched.finalUrl,
      html: decodeText(fetched.body),
      userAgent: userAgentOf(request.identity),
    };
    return handover.overHttp(challenge, request.jar, operation);
  }
  const tabRequest = { ...request, visible: handover.needsWindow, loadMedia: true };
  await (await browsers.get()).withTab(tabRequest, operation, async (tab) => {
    await tab.goto(request.url, operation);
    // An interstitial has had its time to clear already.
    const shown = kind === 'interstitial' ? await challengeIn(tab, operation) : undefined;
    const left = shown ?? (await arrive(tab, operation));
    if (isPassable(left)) await handover.inTab(tab, left, operation);
  });
}
