// A recipe that was mended after drift enters as a canary, and is then judged against the stable version.
import { isDeepStrictEqual } from 'node:util';
import {
  type Happening,
  type Job,
  MAX_SCRAPER_VERSIONS,
  type Scraper,
  type ScraperKey,
  type ScraperVersion,
  type Store,
} from '../../store/index.js';
import { allRows } from '../engine/follow.js';
import { MAX_TRIAL_JOBS, MAX_TRIAL_RESULTS, MIN_TRIAL_RESULTS, TRIAL_MARGIN } from './limits.js';
import { addVersion, challengersOf, deprecate, promote, stableOf } from './rollout.js';
import { definitionOf } from './run.js';
import type { Definition } from './schema.js';

/** How many results a version gave, and what share of them were clean. */
type Score = { results: number; clean: number };

/** Learns from a job that has ended. Doing so twice does no harm. */
export async function tendScraper(store: Store, job: Job): Promise<void> {
  if (!job.scraper) return;
  const key = { client: job.client, name: job.scraper.name };
  const scraper = await store.scrapers.find(key);
  if (!scraper) return;
  const canary = onTrial(scraper);
  if (canary) await judge(store, key, canary);
  else if (job.summary.warnings.recipe_drift && mayMend(scraper, job))
    await enterMended(store, key, scraper, job);
}

/** The mended canary of the present stable version. One that its owner has made a beta is theirs to judge. */
function onTrial(scraper: Scraper): ScraperVersion | undefined {
  const stable = stableOf(scraper).version;
  return challengersOf(scraper).find(
    ({ variant, mendedFrom }) => variant === 'canary' && mendedFrom?.version === stable,
  );
}

function mayMend(scraper: Scraper, job: Job): boolean {
  const { version, kind } = stableOf(scraper);
  const isMended = challengersOf(scraper).some(({ mendedFrom }) => mendedFrom?.version === version);
  return (
    kind === 'recipe' &&
    version === job.scraper?.version &&
    !isMended &&
    scraper.versions.length < MAX_SCRAPER_VERSIONS
  );
}

async function enterMended(store: Store, key: ScraperKey, known: Scraper, job: Job): Promise<void> {
  const drifted = stableOf(known).version;
  const recipe = await firstUntried(store, known, job);
  if (!recipe) return;
  const sealed = store.vault.seal({ ...(await definitionOf(store, known, drifted)), recipe });
  await store.scrapers.change(key, (scraper) => {
    if (!mayMend(scraper, job)) return undefined;
    const trafficPercent = Math.min(scraper.canaryPercent, stableOf(scraper).trafficPercent);
    const mendedFrom = { version: drifted, jobId: job.id };
    const canary = addVersion(scraper, { kind: 'recipe', variant: 'canary', trafficPercent, mendedFrom });
    return { added: { version: canary.version, sealed }, happening: news('scraper.mended', scraper, canary) };
  });
}

/** The first mended recipe among the job's results that has not had its trial already. */
async function firstUntried(store: Store, scraper: Scraper, job: Job): Promise<Definition['recipe']> {
  const earlier = scraper.versions.filter(({ mendedFrom }) => mendedFrom);
  const tried = await Promise.all(earlier.map(({ version }) => definitionOf(store, scraper, version)));
  for await (const { result } of allRows((range) => store.history.results(job.id, range, 'ok'))) {
    const { mendedRecipe } = Object(result);
    if (mendedRecipe && !tried.some(({ recipe }) => isDeepStrictEqual(recipe, mendedRecipe)))
      return mendedRecipe;
  }
  return undefined;
}

async function judge(store: Store, key: ScraperKey, { version, mendedFrom }: ScraperVersion): Promise<void> {
  if (!mendedFrom) return;
  const mended = await scoreOf(store, key, version, mendedFrom.jobId);
  const drifted = await scoreOf(store, key, mendedFrom.version, mendedFrom.jobId);
  const verdict = verdictOf(mended, drifted);
  if (!verdict) return;
  await store.scrapers.change(key, (scraper) => {
    const canary = onTrial(scraper);
    if (canary?.version !== version) return undefined;
    if (verdict === 'no better') return void deprecate(scraper, canary);
    if (!scraper.autoPromote) return undefined;
    promote(scraper, canary, 'stable');
    return { happening: news('scraper.promoted', scraper, canary) };
  });
}

function verdictOf(mended: Score, drifted: Score): 'better' | 'no better' | undefined {
  // A canary with all the traffic leaves the stable version only the results that showed its drift.
  const isEnough = drifted.results >= MIN_TRIAL_RESULTS || mended.results >= MAX_TRIAL_RESULTS;
  if (mended.results < MIN_TRIAL_RESULTS || drifted.results === 0 || !isEnough) return undefined;
  const lead = mended.clean - drifted.clean;
  if (lead >= TRIAL_MARGIN) return 'better';
  return lead <= -TRIAL_MARGIN || mended.results >= MAX_TRIAL_RESULTS ? 'no better' : undefined;
}

/** Counts from the job `since`. A page that could not be fetched says nothing of a recipe, and is left out. */
async function scoreOf(
  store: Store,
  { client, name }: ScraperKey,
  scraperVersion: string,
  since: string,
): Promise<Score> {
  const jobs = await store.jobs.list({ client, scraper: name, scraperVersion, limit: MAX_TRIAL_JOBS });
  let results = 0;
  let flawed = 0;
  for (const { completed, summary } of jobs.filter(({ id }) => id >= since)) {
    const { recipe_drift: drifted = 0, field_not_found: lacking = 0 } = summary.warnings;
    const unread = summary.errors.extraction_failed ?? 0;
    results += completed + unread;
    flawed += Math.min(completed, drifted + lacking) + unread;
  }
  return { results, clean: 1 - flawed / Math.max(1, results) };
}

function news(type: Happening['type'], { name }: Scraper, version: ScraperVersion): Happening {
  return { type, data: () => ({ scraper: name, ...version }) };
}
