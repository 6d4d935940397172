export type Backoff = { baseMs: number; maxMs: number; factor?: number };

/** The wait before retry number `retry` (from 1): exponential, with jitter so that clients spread out. */
export function backoffMs(retry: number, { baseMs, maxMs, factor = 2 }: Backoff): number {
  const ceiling = Math.min(maxMs, baseMs * factor ** (retry - 1));
  return ceiling * (0.5 + Math.random() / 2);
}
