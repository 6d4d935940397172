import { invalidInput, parseInput } from '../../core/index.js';
import type { JobPlan } from '../../jobs/index.js';
import { parseUrl, withoutCredentials } from '../../net/index.js';
import { withAccessHidden } from '../../net/schema.js';
import { type Gathered, gatherFile, isMapsAddress } from '../sources/index.js';
import { type ReviewsSettings, reviewsRequestSchema, siteShape } from '../sources/schema.js';

/** What one task collects. A file is read as the job is planned, so that a bad one is refused at once. */
export type Subject = { url: string } | { gathered: Gathered };

export async function planCollection(request: unknown): Promise<JobPlan<ReviewsSettings>> {
  const { name, priority, url, urls, file, ...settings } = parseInput(
    reviewsRequestSchema,
    request,
    'reviews options',
  );
  const given = urls ?? (url === undefined ? [] : [url]);
  if ([url, urls, file].filter((one) => one !== undefined).length !== 1)
    throw refusal('', 'give exactly one of `url`, `urls` and `file`.');
  const listings = given.map(parseUrl);
  refuseUnfit(settings, listings);

  const plan = { name, priority, concurrency: 1, settings, identity: { given, settings } };
  const shown = withAccessHidden(settings);
  if (file) {
    const secret: Subject = { gathered: await gatherFile(file, settings) };
    const tasks = [{ kind: 'file', key: file.name, url: file.name, host: '', depth: 0, secret }];
    return { ...plan, shown: { ...shown, file: file.name }, tasks };
  }
  const tasks = listings.map((listing) => {
    const { href, host } = withoutCredentials(listing);
    const secret: Subject = { url: listing.href };
    return { kind: 'listing', key: href, url: href, host, depth: 0, secret };
  });
  return { ...plan, url: tasks[0]?.url, shown, tasks };
}

function refuseUnfit(settings: ReviewsSettings, listings: URL[]): void {
  const { source = 'auto', engine } = settings;
  const liveOnly = Object.entries(settings).find(([name, value]) => name in siteShape && value !== undefined);
  if (listings.length === 0 && liveOnly)
    throw refusal(liveOnly[0], 'a file is read with no browser and no network. Leave it out, or give a URL.');
  if (listings.length > 1 && (settings.businessId ?? settings.businessName))
    throw refusal('urls', '`businessId` and `businessName` are for one listing. Give `url`.');
  const isMaps =
    source === 'google_maps' || (source === 'auto' && listings.some(({ href }) => isMapsAddress(href)));
  if (isMaps && engine === 'http') throw refusal('engine', 'Google Maps needs the browser. Leave it out.');
}

function refusal(path: string, message: string): Error {
  return invalidInput('reviews options', [{ path, message }]);
}
