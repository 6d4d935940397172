// The one place where the engine's parts are put together. None starts before a call needs it.
import { tmpdir } from 'node:os';
import { Challenges } from './challenge/index.js';
import { GannetError, parseInput, setting } from './core/index.js';
import { JobHost } from './jobs/index.js';
import { HttpClient, Routing } from './net/index.js';
import { type GannetOptions, gannetOptionsSchema } from './options.js';
import { LazyModels, LazyPool, Scraper, type ScrapeServices } from './scrape/index.js';

export type Parts = ScrapeServices & {
  scraper: Scraper;
  jobHost: JobHost;
  /** Strangers may name no file of this machine. */
  allowsLocalFiles: boolean;
  /** With PostgreSQL, only passing files are written to this machine's disk. */
  writtenDir: string;
};

export function assemble(options: GannetOptions): Parts {
  const {
    logger,
    dataDir,
    databaseUrl = setting('GANNET_DATABASE_URL'),
    s3Url = setting('GANNET_S3_URL'),
    redisUrl = setting('GANNET_REDIS_URL'),
    secret = setting('GANNET_SECRET'),
    retentionDays,
    minDelayMs,
    browserPool,
    model,
    challenges,
    ...routing
  } = parseInput(gannetOptionsSchema, options, 'Gannet options');
  const http = new HttpClient();
  const browsers = new LazyPool(browserPool, logger);
  const services: ScrapeServices = {
    http,
    browsers,
    models: new LazyModels(model),
    routing: new Routing(
      routing,
      { http, logger, openHealth: async () => (await jobHost.store()).proxyHealth },
      {
        store: async () => (await jobHost.store()).sessions,
        renew: async (key, renewal, { signal, logger }) => {
          const { renewSession } = await import('./flow/index.js');
          await renewSession(key, renewal, { ...services, pool: await browsers.get(), signal, logger });
        },
      },
    ),
    challenges: new Challenges(challenges, routing.guarded),
    logger,
  };
  const allowsLocalFiles = !routing.guarded;
  const scraper = new Scraper(services);
  const jobHost = new JobHost({
    ...services,
    scraper,
    extension: async () => (await import('./reviews/extension.js')).extension,
    files: { local: allowsLocalFiles ? {} : undefined },
    store: { ...(databaseUrl ? { databaseUrl } : { dataDir }), secret, s3Url },
    redisUrl,
    retentionDays,
    minDelayMs,
  });
  return { ...services, scraper, jobHost, allowsLocalFiles, writtenDir: databaseUrl ? tmpdir() : dataDir };
}

export function checkFitForStrangers({ allowsLocalFiles }: Parts): void {
  if (allowsLocalFiles)
    throw new GannetError(
      'invalid_request',
      'Serving needs the address guard. Make the engine with `guarded: true`.',
    );
  const isRemote = /^(?:wss?|https?):\/\//i.test(setting('GANNET_BROWSER') ?? '');
  if (!isRemote || /^(?:1|true|yes)$/i.test(setting('GANNET_BROWSER_ISOLATED') ?? '')) return;
  throw new GannetError(
    'invalid_request',
    'GANNET_BROWSER names a remote browser, whose requests the address guard cannot check. If it can reach no private network, set GANNET_BROWSER_ISOLATED=1.',
  );
}
