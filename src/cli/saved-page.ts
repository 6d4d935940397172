import { pathToFileURL } from 'node:url';
import { GannetError, parseInput, readUserFile } from '../core/index.js';
import { convert, type Page, type ScrapeOptions } from '../index.js';
import { failedPage, LazyModels, ModelUse, readWithModel, withModelData } from '../scrape/index.js';
import { browserNeedsOf, modelSpecOf, readOptionsOf, scrapeOptionsSchema } from '../scrape/schema.js';

/** Reads a saved page as it is. `baseUrl` is where it came from. */
export async function scrapeFile(path: string, options: ScrapeOptions, baseUrl?: string): Promise<Page> {
  const settings = parseInput(scrapeOptionsSchema, options, 'options');
  const readOptions = readOptionsOf(settings);
  const liveOnly = Object.keys(options).filter(
    (name) => !(name in readOptions) && name !== 'engine' && name !== 'timeoutMs',
  );
  const unusable = [
    ...new Set([
      ...liveOnly,
      ...browserNeedsOf(settings),
      ...(settings.engine === 'browser' ? ['the browser engine'] : []),
    ]),
  ];
  if (unusable.length > 0) {
    const message = `A saved page is read with no browser and no network, so ${unusable.join(' and ')} cannot apply. Give a URL instead.`;
    throw new GannetError('invalid_request', message);
  }
  const url = baseUrl ?? pathToFileURL(path).href;
  const startedAt = performance.now();
  try {
    const source = { url: baseUrl, body: await readUserFile(path) };
    const content = await convert(source.body, { ...readOptions, url: baseUrl });
    const timing = {
      fetchedAt: new Date().toISOString(),
      durationMs: Math.round(performance.now() - startedAt),
    };
    const page: Page = {
      url,
      finalUrl: url,
      statusCode: null,
      status: 'ok',
      engine: 'http',
      ...content,
      ...timing,
    };
    const spec = modelSpecOf(settings);
    if (!spec) return page;
    const models = new ModelUse(new LazyModels());
    const { meter } = await models.open(spec.model);
    return await withModelData(page, { timeoutMs: settings.timeoutMs, meter }, (operation) =>
      readWithModel(source, settings, spec, models, operation),
    );
  } catch (error) {
    if (GannetError.from(error).code === 'invalid_request') throw error;
    return failedPage(url, error);
  }
}
