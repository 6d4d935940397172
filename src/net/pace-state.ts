import type { ErrorCode } from '../core/index.js';
import type { Outcome } from './http-client.js';

export const DEFAULT_DELAY_MS = 500;
/** A longer Crawl-delay is cut to this. */
const MAX_CRAWL_DELAY_MS = 60_000;
/** A host that asks for a longer pause is given up until then, so that no job waits for hours. */
export const MAX_RETRY_AFTER_MS = 600_000;
const MAX_FAILURES_IN_A_ROW = 12;
/** How long a host that only failed is left alone before it is tried again. */
const GIVEN_UP_MS = 60_000;

/**
 * How each kind of trouble slows a host. `weight` is how much it counts towards giving up a host that
 * has answered before, where a few broken pages are likelier than a broken host.
 */
const RESPONSES = {
  busy: { firstMs: 500, maxMs: 8000, weight: 0.5 },
  down: { firstMs: 100, maxMs: 1000, weight: 0.5 },
  broken: { firstMs: 25, maxMs: 500, weight: 0.25 },
};
const RECOVERED_BELOW_MS = 20;

const HOST_FAULTS: ReadonlySet<ErrorCode> = new Set([
  'dns_failed',
  'connection_failed',
  'tls_failed',
  'timeout',
]);

/** All that is known of a host. Times are in milliseconds since 1970, by the clock of its store. */
export type HostPace = {
  lastTurnAt: number;
  pausedUntil: number;
  /** Added to the delay between requests while the host is in trouble. */
  slowdownMs: number;
  slowedAt: number;
  failures: number;
  hasAnswered: boolean;
  givenUp?: { until: number; reason: string };
};

export type PacePolicy = { delayMs?: number; crawlDelayMs?: number };

type Trouble = { kind: keyof typeof RESPONSES; description: string; pauseMs?: number };

export const NEW_HOST: HostPace = {
  lastTurnAt: 0,
  pausedUntil: 0,
  slowdownMs: 0,
  slowedAt: 0,
  failures: 0,
  hasAnswered: false,
};

export function delayOf({ delayMs = DEFAULT_DELAY_MS, crawlDelayMs = 0 }: PacePolicy): number {
  return Math.max(delayMs, Math.min(crawlDelayMs, MAX_CRAWL_DELAY_MS));
}

export function nextTurnAt(pace: HostPace, policy: PacePolicy): number {
  return Math.max(pace.lastTurnAt + delayOf(policy) + pace.slowdownMs, pace.pausedUntil);
}

/** Gives `pace` itself where the outcome is no news. */
export function afterOutcome(pace: HostPace, outcome: Outcome, now: number): HostPace {
  const trouble = troubleOf(outcome);
  if (trouble) return afterTrouble(pace, trouble, now);
  if (outcome.error || (pace.hasAnswered && pace.failures === 0 && pace.slowdownMs === 0)) return pace;
  const slowdownMs = pace.slowdownMs / 2 < RECOVERED_BELOW_MS ? 0 : Math.round(pace.slowdownMs / 2);
  return { ...pace, slowdownMs, failures: 0, hasAnswered: true };
}

function afterTrouble(pace: HostPace, { kind, description, pauseMs = 0 }: Trouble, now: number): HostPace {
  if (pauseMs > MAX_RETRY_AFTER_MS) {
    const reason = `it answered ${description} and asked to be left alone for ${Math.round(pauseMs / 60_000)} minutes`;
    return { ...pace, givenUp: { until: now + pauseMs, reason } };
  }
  const pausedUntil = Math.max(pace.pausedUntil, now + pauseMs);
  // Requests that were already under way at the last slowdown say nothing about the slower pace.
  if (pace.lastTurnAt <= pace.slowedAt && pace.failures > 0) return { ...pace, pausedUntil };

  const { firstMs, maxMs, weight } = RESPONSES[kind];
  // A host that names its pause has said how much slower it wants us.
  const raisedMs = pauseMs > 0 ? 0 : Math.min(maxMs, pace.slowdownMs * 2);
  const slowdownMs = Math.max(pace.slowdownMs, firstMs, raisedMs);
  const failures = pace.failures + (pace.hasAnswered ? weight : 1);
  const slowed = { ...pace, pausedUntil, slowdownMs, slowedAt: now, failures };
  if (failures < MAX_FAILURES_IN_A_ROW) return slowed;
  const reason = `its requests kept failing, the last with: ${description.replace(/\.$/, '')}`;
  return { ...slowed, givenUp: { until: now + GIVEN_UP_MS, reason } };
}

function troubleOf({ error, statusCode = 0, retryAfterMs }: Outcome): Trouble | undefined {
  if (error) return HOST_FAULTS.has(error.code) ? { kind: 'down', description: error.message } : undefined;
  if (statusCode !== 429 && statusCode < 500) return undefined;
  const kind = statusCode === 429 ? 'busy' : statusCode === 500 ? 'broken' : 'down';
  return { kind, description: `HTTP ${statusCode}`, pauseMs: retryAfterMs };
}
