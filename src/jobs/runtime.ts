// All of jobs/ that is slow to load is reached from here, and only when a call first needs it.
import { invalidSetting, type Logger, setting, wholeNumberSetting } from '../core/index.js';
import { Pacer } from '../net/index.js';
import type { FetchCache } from '../scrape/index.js';
import { Store, type StoreOptions } from '../store/index.js';
import { Cluster } from './cluster/cluster.js';
import { brokerAddressOf } from './cluster/settings.js';
import { Engine } from './engine/engine.js';
import { Notices } from './engine/notices.js';
import type { Extension } from './extension.js';
import { DEFAULT_MIN_DELAY_MS, DEFAULT_RETENTION_DAYS, MAX_MIN_DELAY_MS } from './limits.js';
import { fetchCacheOf } from './pages/fetch-cache.js';
import type { Readers } from './pages/readers.js';
import type { Fetchers } from './pages/visitor.js';
import { BuiltIns } from './scrapers/built-in.js';
import { JOB_TYPES } from './types/index.js';

export type RuntimeOptions = Fetchers & {
  store: StoreOptions;
  redisUrl?: string;
  logger: Logger;
  /** Loads the job types and built-in scrapers of an application. */
  extension?(): Promise<Extension>;
  retentionDays?: number;
  minDelayMs?: number;
};

export type Runtime = { engine: Engine; cacheOf(client: string): FetchCache; close(): Promise<void> };

export async function openRuntime(options: RuntimeOptions, readers: Readers): Promise<Runtime> {
  const {
    scraper,
    http,
    routing,
    browsers,
    models,
    files,
    logger,
    retentionDays = retentionSetting(),
    minDelayMs = wholeNumberSetting('GANNET_MIN_DELAY_MS', 0, MAX_MIN_DELAY_MS) ?? DEFAULT_MIN_DELAY_MS,
  } = options;
  const extension = await options.extension?.();
  const address = brokerAddressOf(options.store, options.redisUrl);
  const store = await Store.open({
    logger,
    leaseMs: wholeNumberSetting('GANNET_LEASE_MS', 2000, 600_000),
    poolSize: wholeNumberSetting('GANNET_DATABASE_POOL', 2, 1000),
    ...options.store,
  });
  const cacheOf = (client: string): FetchCache => fetchCacheOf(store, client);
  const services = {
    scraper,
    http,
    routing,
    browsers,
    models,
    files,
    readers,
    cacheOf,
    store,
    pacer: new Pacer(store.paces),
  };
  const types = new Map(
    Object.entries({ ...JOB_TYPES, ...extension?.jobTypes }).map(([name, load]) => [
      name,
      async () => (await load()).default(services),
    ]),
  );
  const builtIns = new BuiltIns(extension?.scrapers);
  const context = {
    store,
    types,
    builtIns,
    notices: new Notices(),
    webhookFormats: new Map(),
    routing,
    logger,
  };
  const engine = new Engine(context, retentionDays, minDelayMs, address && new Cluster(context, address));
  return {
    engine,
    cacheOf,
    close: async () => {
      await engine.stop();
      await store.close();
    },
  };
}

function retentionSetting(): number {
  const days = Number(setting('GANNET_RETENTION_DAYS') ?? DEFAULT_RETENTION_DAYS);
  if (Number.isFinite(days) && days >= 0) return days;
  throw invalidSetting('GANNET_RETENTION_DAYS', 'give a number of days, or 0 to keep jobs for ever.');
}
