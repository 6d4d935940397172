import type { Figures, Scraper, ScraperVersion } from 'gannet-scraper/client';
import type { Tone } from '../ui/badge.js';

/** Fewer results than this say too little of a version. */
const MIN_PAGES_COMPARED = 20;
/** A difference in success rate counts from this many standard errors, which chance gives one time in twenty. */
const SIGNIFICANT = 1.96;

const TONES = { stable: 'info', beta: 'warn', canary: 'good' } as const;

export function standingOf({ variant, deprecatedAt }: ScraperVersion): { label: string; tone: Tone } {
  return deprecatedAt ? { label: 'deprecated', tone: 'neutral' } : { label: variant, tone: TONES[variant] };
}

/** The stable version, then those on trial, then the deprecated ones, each with the newest first. */
export function inOrder({ versions }: Scraper): ScraperVersion[] {
  const rank = ({ variant, deprecatedAt }: ScraperVersion): number =>
    deprecatedAt ? 2 : variant === 'stable' ? 0 : 1;
  return [...versions].reverse().sort((one, other) => rank(one) - rank(other));
}

export function stableOf(scraper: Scraper): ScraperVersion {
  const [stable] = inOrder(scraper);
  if (!stable) throw new Error(`The scraper ${scraper.name} has no version.`);
  return stable;
}

type Counts = Pick<Figures, 'pages' | 'failedPages'>;

/** How far a challenger's success rate is ahead of the stable one's, or undefined if it may be chance. */
export function leadOf(challenger: Counts, stable: Counts): number | undefined {
  const ours = challenger.pages + challenger.failedPages;
  const theirs = stable.pages + stable.failedPages;
  if (Math.min(ours, theirs) < MIN_PAGES_COMPARED) return undefined;
  const lead = challenger.pages / ours - stable.pages / theirs;
  const pooled = (challenger.pages + stable.pages) / (ours + theirs);
  const error = Math.sqrt(pooled * (1 - pooled) * (1 / ours + 1 / theirs));
  return Math.abs(lead) > SIGNIFICANT * error ? lead : undefined;
}
