import { GannetError, type Operation } from '../../core/index.js';
import { type Gathered, gatheredOf } from './ending.js';
import type { Harvest } from './harvest.js';
import { isMapsAddress, looksLikeMaps, readMaps } from './maps/index.js';
import { followPages } from './pages.js';
import type { ReviewsSettings } from './schema.js';
import type { Site } from './site.js';

/** Reads a live listing. What goes wrong is in the result, unless `operation` itself is stopped. */
export async function gatherListing(
  site: Site,
  settings: ReviewsSettings & { scrollDelayMs: number },
  harvest: Harvest,
  operation: Operation,
): Promise<Gathered> {
  const fault = await operation
    .within(settings.timeoutMs, (part) => read(site, settings, harvest, part))
    .catch(GannetError.from);
  operation.signal.throwIfAborted();
  if (fault?.code === 'internal_error') operation.logger.error(fault.message, { error: fault.cause });
  return gatheredOf(harvest, operation.warnings, fault);
}

async function read(
  site: Site,
  settings: ReviewsSettings & { scrollDelayMs: number },
  harvest: Harvest,
  operation: Operation,
): Promise<undefined> {
  const { source = 'auto', engine = 'auto' } = settings;
  const isNamedAsMaps = source === 'google_maps' || (source === 'auto' && isMapsAddress(site.url.href));
  const first = isNamedAsMaps ? undefined : await site.scrape(site.url, engine, operation);
  const hasLedToMaps =
    source === 'auto' &&
    first !== undefined &&
    !first.data?.reviews.length &&
    ([...(first.redirects ?? []), first.finalUrl].some(isMapsAddress) || looksLikeMaps(first.rawHtml ?? ''));
  if (first && !hasLedToMaps) await followPages(first, site, settings, harvest, operation);
  else await readMaps(site, settings, harvest, operation);
}
