// All that knows BullMQ. Only a process that hands out or takes work loads it.
import {
  type BackendFactory,
  createPostgresBackend,
  createRedisBackend,
  type IQueueBackend,
  type Job,
  type PostgresPoolConfig,
  Queue,
  type RedisOptions,
  SchemaVersionMismatchError,
  UnsupportedPostgresVersionError,
  Worker,
} from 'bullmq';
import { GannetError, type Logger, messageOf, Operation, VERSION } from '../../core/index.js';
import { QUEUE_CONNECT_TIMEOUT_MS, QUEUE_TIMEOUT_MS } from './limits.js';

const RECONNECT_AFTER_MS = 500;
const CONNECTIONS_PER_POOL = 1;
const EVENTS_KEPT = 100;

/** A ticket that a dead worker was holding is given out again after about this long. */
const TICKET_LOCK_MS = 10_000;

export type BrokerAddress = { databaseUrl: string; redisUrl?: string };

/** Asks one worker to take up a job. Of two for one job, one waits. The lowest `rank` goes first. */
export type Ticket = { jobId: string; rank: number };

/** Takes tickets one at a time. */
export type Consumer = { start(take: (jobId: string) => void): void; close(): Promise<void> };

type Data = Pick<Ticket, 'jobId'>;
type Connection = RedisOptions & PostgresPoolConfig;
type Backend = {
  factory: BackendFactory<IQueueBackend, Connection>;
  producer: Connection;
  consumer: Connection;
};

/** One BullMQ queue, in Redis or in PostgreSQL. */
export class Broker {
  readonly #queue: Queue<Data, void, string, Data, void, string, IQueueBackend, Connection>;
  readonly #consumers = new Set<Consumer>();
  #lastFault = '';

  private constructor(
    private readonly name: string,
    private readonly backend: Backend,
    private readonly logger: Logger,
  ) {
    const options = {
      connection: backend.producer,
      defaultJobOptions: { removeOnComplete: true, removeOnFail: true },
      streams: { events: { maxLen: EVENTS_KEPT } },
    };
    this.#queue = new Queue(name, options, backend.factory);
    this.#queue.on('error', this.#report);
  }

  /** On PostgreSQL it also brings BullMQ's schema up to date, under BullMQ's own lock. */
  static async open(name: string, address: BrokerAddress, logger: Logger): Promise<Broker> {
    const broker = new Broker(name, await backendOf(address), logger);
    try {
      await within(QUEUE_CONNECT_TIMEOUT_MS, broker.#queue.waitUntilReady());
      return broker;
    } catch (error) {
      await broker.close();
      throw error;
    }
  }

  async add(tickets: Ticket[]): Promise<void> {
    const jobs = tickets.map(({ jobId, rank }) => ({
      name: 'job',
      data: { jobId },
      opts: { jobId, priority: rank },
    }));
    await within(QUEUE_TIMEOUT_MS, this.#queue.addBulk(jobs));
  }

  /** Throws unless the queue answers. */
  async check(): Promise<void> {
    await within(QUEUE_TIMEOUT_MS, this.#queue.isPaused());
  }

  /** Resolves once it is connected. */
  async consumer(): Promise<Consumer> {
    let take: (jobId: string) => void;
    const process = async ({ data }: Job<Data>): Promise<void> => take(data.jobId);
    const options = {
      connection: this.backend.consumer,
      autorun: false,
      lockDuration: TICKET_LOCK_MS,
      stalledInterval: TICKET_LOCK_MS,
      runRetryDelay: RECONNECT_AFTER_MS,
    };
    const worker = new Worker(this.name, process, options, this.backend.factory);
    worker.on('error', this.#report);
    const consumer: Consumer = {
      start: (taker) => {
        take = taker;
        worker.run().catch(this.#report);
      },
      close: async () => {
        this.#consumers.delete(consumer);
        // A gentle close never ends while Redis is away. A ticket in hand is left to its lock's expiry.
        const closing = Promise.all([worker.close(true), worker.getBackend().disconnectBlocking(false)]);
        await within(QUEUE_TIMEOUT_MS, closing).catch(this.#report);
      },
    };
    this.#consumers.add(consumer);
    await within(QUEUE_CONNECT_TIMEOUT_MS, worker.waitUntilReady());
    return consumer;
  }

  async close(): Promise<void> {
    await Promise.all([...this.#consumers].map((consumer) => consumer.close()));
    await within(QUEUE_TIMEOUT_MS, this.#queue.getBackend().close(true)).catch(this.#report);
  }

  /** An outage brings the same error many times a second. */
  readonly #report = (error: unknown): void => {
    const fault = messageOf(error);
    if (fault !== this.#lastFault) this.logger.warn(`The queue reports: ${fault}`);
    this.#lastFault = fault;
  };
}

async function backendOf({ databaseUrl, redisUrl }: BrokerAddress): Promise<Backend> {
  if (redisUrl === undefined) {
    const consumer = {
      connectionString: databaseUrl,
      max: CONNECTIONS_PER_POOL,
      connectionTimeoutMillis: QUEUE_CONNECT_TIMEOUT_MS,
      keepAlive: true,
    };
    return { factory: createPostgresBackend, producer: { ...consumer, migrate: true }, consumer };
  }
  await (await import('./redis.js')).checkRedis(redisUrl);
  const consumer = { url: redisUrl, retryStrategy: () => RECONNECT_AFTER_MS, disconnectTimeout: 0 };
  return { factory: createRedisBackend, producer: { ...consumer, enableOfflineQueue: false }, consumer };
}

async function within(timeoutMs: number, work: Promise<unknown>): Promise<void> {
  try {
    await Operation.run({ timeoutMs }, (operation) => operation.race(work));
  } catch (error) {
    throw queueError(error, timeoutMs);
  }
}

function queueError(error: unknown, timeoutMs: number): GannetError {
  const lasting = { retryable: false };
  if (error instanceof SchemaVersionMismatchError) {
    const message = `The queue's schema is newer than Gannet ${VERSION} knows: a newer Gannet has used the database. Upgrade this one.`;
    return new GannetError('storage_failed', message, lasting);
  }
  if (error instanceof UnsupportedPostgresVersionError)
    return new GannetError('storage_failed', 'The queue needs PostgreSQL 13 or newer. Upgrade it.', lasting);
  const cause = error instanceof GannetError ? `no answer in ${timeoutMs / 1000} s` : messageOf(error);
  return new GannetError('storage_failed', `Cannot use the queue: ${cause}.`);
}
