import { GannetError, Operation } from '../core/index.js';
import type { Extraction } from '../extract/schema.js';
import { withoutCredentials } from '../net/index.js';
import type { ScrapeContext, ScrapeServices } from './context.js';
import { type Fetched, sourceOf } from './fetched.js';
import { readWithModel, withModelData } from './model-data.js';
import type { Page } from './page.js';
import { modelSpecOf, type ScrapeSettings } from './schema.js';
import { type Outcome, Visit } from './visit.js';

/** `fetched` is the response that the Page was made from, if there was one. */
export type Scraped = { page: Page; fetched?: Fetched };

/** One URL to one Page. */
export class Scraper {
  constructor(private readonly services: ScrapeServices) {}

  get challenges(): ScrapeServices['challenges'] {
    return this.services.challenges;
  }

  /** Never rejects: whatever goes wrong is the Page's `error`. */
  async scrape(url: URL, settings: ScrapeSettings, context: ScrapeContext = {}): Promise<Scraped> {
    const { page, visit } = await this.#fetch(url, settings, context);
    const { fetched, models } = visit;
    const { meter } = models;
    const spec = modelSpecOf(settings);
    if (!spec || !meter || !fetched || page.status === 'failed')
      return { page: meter?.spent.calls ? { ...page, usage: meter.usage } : page, fetched };

    const { signal, logger = this.services.logger } = context;
    const read = (operation: Operation): Promise<Extraction> =>
      readWithModel(sourceOf(fetched), settings, spec, models, operation);
    const time = { timeoutMs: settings.timeoutMs, spentMs: page.durationMs };
    return { page: await withModelData(page, { ...time, signal, logger, meter }, read), fetched };
  }

  #fetch(url: URL, settings: ScrapeSettings, context: ScrapeContext): Promise<{ page: Page; visit: Visit }> {
    const startedAt = performance.now();
    const { signal, logger = this.services.logger } = context;
    return Operation.run({ timeoutMs: settings.timeoutMs, signal, logger }, async (operation) => {
      const visit = new Visit(url, settings, this.services, context, operation);
      const outcome = await visit.run().catch((error): Outcome => {
        const failure = GannetError.from(error);
        if (failure.code === 'internal_error') logger.error(failure.message, { error: failure.cause });
        return { kind: 'failure', error: failure.toJSON(), metadata: {} };
      });
      return { page: pageOf(url, visit, outcome, operation, startedAt), visit };
    });
  }
}

function pageOf(
  given: URL,
  { engine, fetched, captures, cache }: Visit,
  outcome: Outcome,
  { warnings }: Operation,
  startedAt: number,
): Page {
  const url = withoutCredentials(given).href;
  const whereabouts = {
    url,
    finalUrl: fetched?.finalUrl ?? url,
    ...(fetched?.redirects.length && { redirects: fetched.redirects }),
    statusCode: fetched?.statusCode ?? null,
  };
  const timing = {
    ...(cache && { cache }),
    fetchedAt: fetched?.fetchedAt ?? new Date().toISOString(),
    durationMs: Math.round(performance.now() - startedAt),
  };
  if (outcome.kind === 'failure') {
    const { metadata, error } = outcome;
    return { ...whereabouts, status: 'failed', engine, metadata, warnings, error, ...timing };
  }
  const { content } = outcome;
  return {
    ...whereabouts,
    status: 'ok',
    engine,
    ...content,
    ...captures,
    warnings: [...warnings, ...content.warnings],
    ...timing,
  };
}
