import type { Period } from 'gannet-scraper/client';

/** Whose figures, and of when. */
export type Scope = { period: Period; client?: string };

export const NOW_REFRESH_MS = 3000;
export const SLOW_REFRESH_MS = 15_000;
