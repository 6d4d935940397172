import { messageOf } from '../../core/index.js';
import type { Job } from '../../store/index.js';
import type { EngineContext } from '../engine/context.js';
import type { OpenQueue } from '../engine/queue.js';
import type { Broker, BrokerAddress, Ticket } from './broker.js';
import { Relay } from './relay.js';
import { TicketQueue } from './ticket-queue.js';

/** A job's first ticket goes by its priority, which is 0 to 2. Those for further workers come after all of them. */
const FIRST_RANK = 3;
const HELP_RANK = 6;

type Context = Pick<EngineContext, 'store' | 'notices' | 'logger'>;

/** This process among the others on one PostgreSQL. It tells them its news, and issues tickets for its jobs. */
export class Cluster {
  readonly #relay: Relay | undefined;
  readonly #stopOffering: () => void;
  readonly #issuing = new Set<Promise<void>>();
  #broker: Promise<Broker> | undefined;

  constructor(
    private readonly context: Context,
    private readonly address: BrokerAddress,
  ) {
    const { store, notices, logger } = context;
    this.#relay = store.channel && new Relay(store.channel, notices, logger);
    this.#stopOffering = notices.onOwnNews(({ jobId, isCommand }) => isCommand && this.offer([jobId]));
  }

  /** Connects to the queue if need be, and throws unless it answers. */
  async check(): Promise<void> {
    await (await this.#connect()).check();
  }

  async queue(): Promise<OpenQueue> {
    const broker = await this.#connect();
    const consumer = await broker.consumer();
    const { store, notices, logger } = this.context;
    const issuer = {
      offer: (ids: string[]) => this.offer(ids),
      callForHelp: (job: Job) => this.#issue(async () => [ticketOf(job, 'help')]),
    };
    return (taker) => new TicketQueue({ store, notices, logger, broker, consumer, issuer, taker });
  }

  /** Issues a ticket for each worker that these jobs can use. */
  offer(ids: string[]): void {
    const { backlog, leases } = this.context.store;
    this.#issue(async () => {
      const openings = await backlog.openings(ids);
      const workers = openings.some(({ concurrency }) => concurrency > 1) ? await leases.serving() : 1;
      return openings.flatMap((job) =>
        Array.from({ length: Math.min(job.concurrency, workers || 1) }, (_, seat) => ticketOf(job, seat)),
      );
    });
  }

  async close(): Promise<void> {
    this.#stopOffering();
    await Promise.all([this.#relay?.close(), ...this.#issuing]);
    const [opened] = await Promise.allSettled([this.#broker]);
    if (opened.status === 'fulfilled') await opened.value?.close();
  }

  #connect(): Promise<Broker> {
    const { store, logger } = this.context;
    this.#broker ??= Promise.all([import('./broker.js'), store.installation.id()])
      .then(([{ Broker }, id]) => Broker.open(`gannet-${id}`, this.address, logger))
      .catch((error) => {
        this.#broker = undefined;
        throw error;
      });
    return this.#broker;
  }

  /** Nobody waits for it: the job is in the database, where workers find it if its tickets are lost. */
  #issue(make: () => Promise<Ticket[]>): void {
    const issued = make()
      .then(async (tickets) => (tickets.length > 0 ? (await this.#connect()).add(tickets) : undefined))
      .catch((error) => this.context.logger.warn(`Work will be found by polling. ${messageOf(error)}`))
      .finally(() => this.#issuing.delete(issued));
    this.#issuing.add(issued);
  }
}

function ticketOf({ id, priority }: Pick<Job, 'id' | 'priority'>, seat: number | 'help'): Ticket {
  return { id: `${id}-${seat}`, jobId: id, rank: (seat === 0 ? FIRST_RANK : HELP_RANK) - priority };
}
