// The rules of versions and their traffic. Each change is made in place, and leaves the shares adding up to 100.
import { GannetError, invalidInput } from '../../core/index.js';
import { MAX_SCRAPER_VERSIONS, type Scraper, type ScraperVersion } from '../../store/index.js';
import type { Variant } from '../../store/schema.js';
import type { Traffic } from './schema.js';

export type NewVersion = Traffic &
  Pick<ScraperVersion, 'kind' | 'variant'> &
  Partial<Pick<ScraperVersion, 'version' | 'mendedFrom'>>;

const isLive = ({ deprecatedAt }: ScraperVersion): boolean => deprecatedAt === null;

/** The betas and canaries that are not deprecated. */
export function challengersOf({ versions }: Scraper): ScraperVersion[] {
  return versions.filter((version) => isLive(version) && version.variant !== 'stable');
}

export function stableOf(scraper: Scraper): ScraperVersion {
  return newestOf(scraper, 'stable');
}

export function versionNamed({ name, versions }: Scraper, wanted: string): ScraperVersion {
  const found = versions.find(({ version }) => version === wanted);
  if (found) return found;
  const known = versions.map(({ version }) => version).join(', ');
  throw new GannetError('not_found', `The scraper "${name}" has no version "${wanted}". It has ${known}.`);
}

/** `luck` is from 0 up to 1. */
export function chooseVersion(
  scraper: Scraper,
  { version, variant, priority }: { version?: string; variant?: Variant; priority: number },
  luck: number,
): ScraperVersion {
  if (version !== undefined) return versionNamed(scraper, version);
  if (variant !== undefined) return newestOf(scraper, variant);
  let share = 0;
  for (const challenger of challengersOf(scraper)) {
    share += challenger.trafficPercent;
    if (luck * 100 < share) return priority >= challenger.minPriority ? challenger : stableOf(scraper);
  }
  return stableOf(scraper);
}

export function addVersion(
  scraper: Scraper,
  { version = nextNumber(scraper), kind, variant, mendedFrom = null, ...traffic }: NewVersion,
): ScraperVersion {
  if (scraper.versions.some((known) => known.version === version))
    throw new GannetError(
      'conflict',
      `There is already a version "${version}", and a version never changes. Choose another name.`,
    );
  if (scraper.versions.length >= MAX_SCRAPER_VERSIONS)
    throw new GannetError(
      'conflict',
      `A scraper has at most ${MAX_SCRAPER_VERSIONS} versions. Delete an old one first.`,
    );
  const createdAt = new Date().toISOString();
  const added: ScraperVersion = {
    version,
    kind,
    variant: 'canary',
    trafficPercent: 0,
    minPriority: 0,
    mendedFrom,
    createdAt,
    deprecatedAt: null,
  };
  scraper.versions.push(added);
  if (variant !== 'canary') promote(scraper, added, variant);
  if (traffic.trafficPercent !== undefined || traffic.minPriority !== undefined)
    setTraffic(scraper, added, traffic);
  return added;
}

export function setTraffic(scraper: Scraper, target: ScraperVersion, traffic: Traffic): void {
  if (!isLive(target))
    throw new GannetError(
      'conflict',
      `Version ${target.version} is deprecated. Promote it to bring it back.`,
    );
  if (target.variant === 'stable')
    throw new GannetError(
      'conflict',
      'The stable version takes all the traffic that the others leave. Set theirs instead.',
    );
  const { trafficPercent = target.trafficPercent, minPriority = target.minPriority } = traffic;
  const room = stableOf(scraper).trafficPercent + target.trafficPercent;
  if (trafficPercent > room)
    throw invalidInput('traffic', [
      { path: 'trafficPercent', message: `other versions leave only ${room}. Lower theirs first.` },
    ]);
  Object.assign(target, { trafficPercent, minPriority });
  balance(scraper);
}

/** A new stable version deprecates the one before, which can be promoted again to roll back. */
export function promote(scraper: Scraper, target: ScraperVersion, to: 'beta' | 'stable'): void {
  const stable = scraper.versions.find((version) => isLive(version) && version.variant === 'stable');
  if (to === 'beta') refuseIfStable(target);
  else if (stable && stable !== target) retire(stable);
  Object.assign(target, {
    variant: to,
    deprecatedAt: null,
    minPriority: to === 'stable' ? 0 : target.minPriority,
  });
  balance(scraper);
}

export function deprecate(scraper: Scraper, target: ScraperVersion): void {
  refuseIfStable(target);
  retire(target);
  balance(scraper);
}

export function removeVersion(scraper: Scraper, target: ScraperVersion): void {
  deprecate(scraper, target);
  scraper.versions = scraper.versions.filter((version) => version !== target);
}

function newestOf({ name, versions }: Scraper, variant: Variant): ScraperVersion {
  const found = versions.findLast((version) => isLive(version) && version.variant === variant);
  if (found) return found;
  throw new GannetError(
    'not_found',
    `The scraper "${name}" has no ${variant} version. Add one, or leave out \`variant\`.`,
  );
}

function refuseIfStable(target: ScraperVersion): void {
  if (isLive(target) && target.variant === 'stable')
    throw new GannetError(
      'conflict',
      `Version ${target.version} is the stable one. Promote another in its place first.`,
    );
}

function retire(version: ScraperVersion): void {
  version.deprecatedAt ??= new Date().toISOString();
  version.trafficPercent = 0;
}

function balance(scraper: Scraper): void {
  stableOf(scraper).trafficPercent = challengersOf(scraper).reduce(
    (left, { trafficPercent }) => left - trafficPercent,
    100,
  );
}

function nextNumber({ versions }: Scraper): string {
  return String(
    Math.max(0, ...versions.map(({ version }) => Number(/^v?(\d{1,9})(?!\d)/.exec(version)?.[1] ?? 0))) + 1,
  );
}
