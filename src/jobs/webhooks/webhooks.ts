import { randomBytes } from 'node:crypto';
import { GannetError } from '../../core/index.js';
import type { Delivery, Store, Subscription } from '../../store/index.js';
import { type Caller, visibleClient } from '../caller.js';
import type { EngineContext } from '../engine/context.js';
import { defaultSecretOf, prepareWebhook } from './receiver.js';
import type { DeliveryFilter, ResendFilter, WebhookRequest } from './schema.js';

const SECRET_BYTES = 32;

/** One caller's subscriptions and deliveries. Requests come to it already checked. */
export class Webhooks {
  readonly #store: Store;

  constructor(
    private readonly context: EngineContext,
    private readonly caller: Caller,
  ) {
    this.#store = context.store;
  }

  get defaultSecret(): string {
    return defaultSecretOf(this.context, this.caller.client);
  }

  /** The answer is the only place where the secret is ever shown. */
  async subscribe(request: WebhookRequest): Promise<Subscription & { secret: string }> {
    const { client } = this.caller;
    const { secret = `whsec_${randomBytes(SECRET_BYTES).toString('base64')}` } = request;
    const webhook = await prepareWebhook(this.context, { ...request, secret }, { client });
    return { ...(await this.#store.subscriptions.add(client, webhook)), secret };
  }

  list({ client, ...range }: { client?: string; after?: string; limit: number }): Promise<Subscription[]> {
    return this.#store.subscriptions.list({ ...range, client: visibleClient(this.caller, client) });
  }

  get(id: string): Promise<Subscription> {
    return this.#store.subscriptions.get(id, visibleClient(this.caller));
  }

  async unsubscribe(id: string): Promise<Subscription> {
    const subscription = await this.get(id);
    await this.#store.subscriptions.remove(id);
    return subscription;
  }

  deliveries(filter: DeliveryFilter & { before?: string; limit: number }): Promise<Delivery[]> {
    return this.#store.deliveries.list({ ...filter, client: visibleClient(this.caller, filter.client) });
  }

  delivery(id: string): Promise<Delivery & { body: unknown }> {
    return this.#store.deliveries.get(id, visibleClient(this.caller));
  }

  async resend(id: string): Promise<Delivery> {
    const { status } = await this.delivery(id);
    if ((await this.#store.deliveries.revive({ id })) === 0)
      throw new GannetError('conflict', `Delivery ${id} is ${status}. Only a dead letter can be sent again.`);
    const { body, ...delivery } = await this.delivery(id);
    return delivery;
  }

  /** Sends every dead letter that matches again. Returns how many. */
  resendAll(filter: ResendFilter): Promise<number> {
    return this.#store.deliveries.revive({ ...filter, client: visibleClient(this.caller, filter.client) });
  }
}
