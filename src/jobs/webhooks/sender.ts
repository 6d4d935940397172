import { setMaxListeners } from 'node:events';
import { invalidSetting, messageOf, setting } from '../../core/index.js';
import { type Due, LANES, type Lane, type Parcel } from '../../store/index.js';
import { Routine } from '../engine/routine.js';
import { attemptDelivery, type Courier } from './attempt.js';
import {
  LANE_WIDTHS,
  MAX_RETRY_AFTER_MS,
  MAX_SENDING,
  RETRY_WAITS_MS,
  SEND_GRACE_MS,
  SEND_LEASE_MS,
} from './limits.js';

const CLAIMED_AT_ONCE = 64;

/** Empties the outbox. Each receiver has a lane of its own, so a slow one holds up no other. */
export class Sender {
  readonly #sending = new Map<Due, Promise<void>>();
  readonly #stop = new AbortController();
  readonly #retryWaitsMs = retryWaitsSetting();
  readonly #routine: Routine;

  constructor(private readonly courier: Courier) {
    setMaxListeners(0, this.#stop.signal);
    this.#routine = new Routine(courier, 'send webhooks', () => this.#fill(), ['progress', 'end', 'command']);
  }

  /** What has not been answered in time is handed back. */
  async stop(): Promise<void> {
    await this.#routine.stop();
    const timer = setTimeout(() => this.#stop.abort(), SEND_GRACE_MS);
    await Promise.all(this.#sending.values());
    clearTimeout(timer);
  }

  /** Returns whether more may be due. */
  async #fill(): Promise<boolean> {
    const { outbox } = this.courier.store;
    const room = Math.min(CLAIMED_AT_ONCE, MAX_SENDING - this.#sending.size);
    if (room === 0) return false;
    const held = [...this.#sending.keys()];
    const fullOf = (lane: Lane): string[] =>
      [...new Set(held.map((due) => due[lane]))].filter((name) => isFull(held, lane, name));
    const due = await outbox.due(
      { url: fullOf('url'), origin: fullOf('origin'), client_id: fullOf('client_id') },
      room,
    );
    const chosen: Due[] = [];
    for (const next of due)
      if (!LANES.some((lane) => isFull([...held, ...chosen], lane, next[lane]))) chosen.push(next);
    for (const parcel of await outbox.claim(
      chosen.map(({ id }) => id),
      SEND_LEASE_MS,
    ))
      this.#start(parcel);
    return due.length === room;
  }

  #start(parcel: Parcel): void {
    const ended = this.#send(parcel)
      .catch((error) =>
        this.courier.logger.error(
          `Could not record a webhook's attempt, so it will be sent again: ${messageOf(error)}`,
        ),
      )
      .finally(() => {
        this.#sending.delete(parcel);
        this.#routine.wake();
      });
    this.#sending.set(parcel, ended);
  }

  async #send(parcel: Parcel): Promise<void> {
    const { store, logger } = this.courier;
    const { attempt, retryAfterMs = 0 } = await attemptDelivery(this.courier, parcel, this.#stop.signal);
    if (attempt.error?.code === 'cancelled') return store.outbox.handBack(parcel);
    const waitMs = this.#retryWaitsMs[parcel.tries];
    // The jitter keeps a receiver that comes back from meeting its whole backlog at one moment.
    const retryInMs =
      waitMs === undefined
        ? undefined
        : Math.max(waitMs * (1 + Math.random() / 5), Math.min(retryAfterMs, MAX_RETRY_AFTER_MS));
    await store.outbox.record(parcel, attempt, retryInMs);
    if (attempt.error && retryInMs === undefined)
      logger.warn('A webhook has failed its last attempt, and is kept as a dead letter.', {
        deliveryId: parcel.id,
        client: parcel.client_id,
        code: attempt.error.code,
      });
  }
}

function isFull(held: Due[], lane: Lane, name: string): boolean {
  return held.filter((due) => due[lane] === name).length >= LANE_WIDTHS[lane];
}

function retryWaitsSetting(): number[] {
  const given = setting('GANNET_WEBHOOK_RETRY_MS');
  if (given === undefined) return RETRY_WAITS_MS;
  if (/^\d{1,9}(?:\s*,\s*\d{1,9})*$/.test(given)) return given.split(',').map(Number);
  throw invalidSetting(
    'GANNET_WEBHOOK_RETRY_MS',
    `give the wait before each retry in milliseconds, such as ${RETRY_WAITS_MS.join()}.`,
  );
}
