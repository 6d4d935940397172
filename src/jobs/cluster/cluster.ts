import { messageOf } from '../../core/index.js';
import type { EngineContext } from '../engine/context.js';
import type { OpenQueue } from '../engine/queue.js';
import type { Broker, BrokerAddress } from './broker.js';
import { Relay } from './relay.js';
import { TicketQueue } from './ticket-queue.js';

/** BullMQ's ranks start at 1, which is that of the highest priority. */
const LAST_RANK = 3;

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
    this.#stopOffering = notices.onOwnNews(({ jobId, kind }) => kind === 'command' && this.#offer([jobId]));
  }

  /** Connects to the queue if need be, and throws unless it answers. */
  async check(): Promise<void> {
    await (await this.#connect()).check();
  }

  async queue(): Promise<OpenQueue> {
    const consumer = await (await this.#connect()).consumer();
    const offer = (ids: string[]): void => this.#offer(ids);
    return (taker) => new TicketQueue({ ...this.context, consumer, offer, taker });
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
  #offer(ids: string[]): void {
    const issued = this.#issueTickets(ids)
      .catch((error) => this.context.logger.warn(`Work will be found by polling. ${messageOf(error)}`))
      .finally(() => this.#issuing.delete(issued));
    this.#issuing.add(issued);
  }

  async #issueTickets(ids: string[]): Promise<void> {
    const openings = await this.context.store.backlog.openings(ids);
    const tickets = openings.map(({ id, priority }) => ({ jobId: id, rank: LAST_RANK - priority }));
    if (tickets.length > 0) await (await this.#connect()).add(tickets);
  }
}
