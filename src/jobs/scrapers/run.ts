import { z } from 'zod';
import { invalidInput, parseInput } from '../../core/index.js';
import { type Job, noSuchScraper, type Scraper, type ScraperKey, type Store } from '../../store/index.js';
import type { EngineContext } from '../engine/context.js';
import type { Work } from './built-in.js';
import { workOf } from './definition.js';
import { chooseVersion } from './rollout.js';
import { type Definition, scraperRunSchema } from './schema.js';

const namedRunSchema = scraperRunSchema.extend({
  scraper: z.string(),
  variables: z.record(z.string(), z.unknown()).optional(),
});

/** A client's own scraper hides a built-in one of the same name. */
export async function scraperNamed({ store, builtIns }: EngineContext, key: ScraperKey): Promise<Scraper> {
  const scraper = (await store.scrapers.find(key)) ?? builtIns.scrapers.find(({ name }) => name === key.name);
  if (scraper) return scraper;
  throw noSuchScraper(key.name);
}

export async function definitionOf(
  store: Store,
  { client, name }: Scraper,
  version: string,
): Promise<Definition> {
  if (client === null) return { builtIn: name };
  return store.vault.unseal(await store.scrapers.definition({ client, name }, version));
}

/** Chooses the version for a request of the type `scraper`, and gives the job that runs it. */
export async function resolveRun(
  context: EngineContext,
  client: string,
  given: unknown,
): Promise<Work & Pick<Job, 'scraper'>> {
  const { scraper: name, version, variant, ...run } = parseInput(namedRunSchema, given, 'run');
  if (run.url !== undefined && run.urls !== undefined)
    throw invalidInput('run', [{ path: 'urls', message: 'give `url` or `urls`, not both.' }]);
  if (version !== undefined && variant !== undefined)
    throw invalidInput('run', [{ path: 'variant', message: 'give `version` or `variant`, not both.' }]);
  const scraper = await scraperNamed(context, { client, name });
  const chosen = chooseVersion(
    scraper,
    { version, variant, priority: Number(run.priority ?? 0) },
    Math.random(),
  );
  const work = workOf(context.builtIns, await definitionOf(context.store, scraper, chosen.version), run);
  return { ...work, scraper: { name, version: chosen.version, variant: chosen.variant } };
}
