import { join } from 'node:path';
import { GannetError, type Logger, silentLogger } from '../core/index.js';
import { backedBlobs } from './bucket/backed-blobs.js';
import type { Bucket } from './bucket/bucket.js';
import { openBucket } from './bucket/open.js';
import { Clients } from './clients/clients.js';
import { ClientEvents } from './clients/events.js';
import { Keys } from './clients/keys.js';
import type { Channel, Database } from './database.js';
import { Installation } from './installation.js';
import { Artifacts } from './jobs/artifacts.js';
import { Backlog } from './jobs/backlog.js';
import { type Blobs, databaseBlobs } from './jobs/blobs.js';
import { FollowUps } from './jobs/follow-ups.js';
import { History } from './jobs/history.js';
import { JobTable } from './jobs/job-table.js';
import { Leases } from './jobs/leases.js';
import { type Load, loadOf } from './jobs/load.js';
import { Retention } from './jobs/retention.js';
import { migrate } from './migrations/migrate.js';
import { ReviewStore } from './reviews/review-store.js';
import { Comparisons } from './schedules/comparisons.js';
import { ScheduleTable } from './schedules/schedule-table.js';
import { ScraperTable } from './scrapers/scraper-table.js';
import { Cache } from './sharing/cache.js';
import { Notes } from './sharing/notes.js';
import { PaceTable } from './sharing/paces.js';
import { ProxyHealthTable } from './sharing/proxy-health.js';
import { Sessions } from './sharing/sessions.js';
import { patient } from './sql/patience.js';
import { Totals } from './stats/totals.js';
import { keptSecret, Vault } from './vault.js';
import { Deliveries } from './webhooks/deliveries.js';
import { Outbox } from './webhooks/outbox.js';
import { Subscriptions } from './webhooks/subscriptions.js';

export type StoreOptions = ({ dataDir: string } | { databaseUrl: string; poolSize?: number }) & {
  /** How long a worker may be silent before it loses its tasks. */
  leaseMs?: number;
  /** Encrypts stored secrets. A data folder makes and keeps its own if this is not given. */
  secret?: string;
  /** The bucket for blobs. Without one they are kept in the database. */
  s3Url?: string;
  logger?: Logger;
};

/** All that lasts, in SQLite in the data folder or in PostgreSQL. */
export class Store {
  readonly jobs: JobTable;
  readonly history: History;
  readonly leases: Leases;
  readonly backlog: Backlog;
  readonly installation: Installation;
  /** Only a shared store has one. */
  readonly channel: Channel | undefined;
  readonly blobs: Blobs;
  readonly bucket: Bucket | undefined;
  readonly cache: Cache;
  readonly retention: Retention;
  readonly artifacts: Artifacts;
  readonly clients: Clients;
  readonly clientEvents: ClientEvents;
  readonly keys: Keys;
  readonly subscriptions: Subscriptions;
  readonly deliveries: Deliveries;
  readonly outbox: Outbox;
  readonly sessions: Sessions;
  readonly proxyHealth: ProxyHealthTable;
  readonly scrapers: ScraperTable;
  readonly schedules: ScheduleTable;
  readonly comparisons: Comparisons;
  readonly followUps: FollowUps;
  readonly totals: Totals;
  readonly reviews: ReviewStore;
  readonly vault: Vault;
  /** Whether workers on several machines may be using it. */
  readonly isShared: boolean;
  /** Only a shared store has them. On one machine, the pace is kept in memory. */
  readonly paces: PaceTable | undefined;
  /** The time that all its machines agree on. */
  readonly now: () => number;
  readonly #database: Database;
  readonly #patient: Database;

  private constructor(
    database: Database,
    vault: Vault,
    bucket: Bucket | undefined,
    { logger = silentLogger, leaseMs }: StoreOptions,
  ) {
    this.#database = database;
    this.#patient = patient(database);
    this.vault = vault;
    this.isShared = database.isShared;
    this.paces = database.isShared ? new PaceTable(this.#patient) : undefined;
    this.now = database.clock.now;
    this.bucket = bucket;
    const inDatabase = databaseBlobs(database.sql);
    this.blobs = bucket ? backedBlobs(bucket, inDatabase, logger) : inDatabase;
    this.jobs = new JobTable(database, bucket && this.blobs, this.paces);
    this.history = new History(database.sql, this.blobs);
    this.leases = new Leases(database, leaseMs);
    this.backlog = new Backlog(database);
    this.installation = new Installation(database.sql);
    this.channel = database.channel;
    this.cache = new Cache(database.sql);
    this.retention = new Retention(database, this.blobs);
    this.artifacts = new Artifacts(database, this.blobs);
    this.clients = new Clients(database.sql);
    this.clientEvents = new ClientEvents(database.sql);
    this.sessions = new Sessions(this.#patient, vault);
    this.keys = new Keys(database);
    this.proxyHealth = new ProxyHealthTable(this.#patient);
    this.subscriptions = new Subscriptions(database);
    this.deliveries = new Deliveries(database);
    this.outbox = new Outbox(database);
    this.scrapers = new ScraperTable(database);
    this.schedules = new ScheduleTable(database);
    this.comparisons = new Comparisons(database);
    this.reviews = new ReviewStore(database);
    this.followUps = new FollowUps(database);
    this.totals = new Totals(database.sql);
  }

  static async open(options: StoreOptions): Promise<Store> {
    const bucket = await openBucket(options);
    const database = await connect(options);
    try {
      const own = new Vault(secretOf(options));
      await migrate(database);
      const vault = database.isShared ? await new Installation(database.sql).unlock(own) : own;
      return new Store(database, vault, bucket, options);
    } catch (error) {
      await database.sql.destroy();
      throw error;
    }
  }

  notesOf(jobId: string): Notes {
    return new Notes(this.#patient, this.vault, jobId);
  }

  /** For what only other workers need to be told. Undefined on one machine. */
  sharedNotesOf(jobId: string): Notes | undefined {
    return this.isShared ? this.notesOf(jobId) : undefined;
  }

  load(): Promise<Load> {
    return loadOf(this.#database);
  }

  async close(): Promise<void> {
    await this.bucket?.close();
    await this.#database.sql.destroy();
  }
}

async function connect(options: StoreOptions): Promise<Database> {
  if ('databaseUrl' in options) {
    const { openPostgres } = await import('./sql/postgres.js');
    return openPostgres(options);
  }
  const { openSqlite } = await import('./sql/sqlite.js');
  return openSqlite(join(options.dataDir, 'gannet.db'));
}

function secretOf(options: StoreOptions): string {
  if (options.secret) return options.secret;
  if ('dataDir' in options) return keptSecret(join(options.dataDir, 'secret.key'));
  throw new GannetError(
    'invalid_request',
    'PostgreSQL needs GANNET_SECRET. Set it to the same long random text on every machine.',
  );
}
