import type { DeliveryFilter, ResendFilter, WebhookRequest } from '../jobs/schema.js';
import type { Delivery, Subscription } from '../store/index.js';
import { Listing, type ListOptions } from './listing.js';
import { type Cancellable, path, type Transport } from './transport.js';

export class WebhooksClient {
  constructor(private readonly transport: Transport) {}

  /** The answer is the only place where the secret is ever shown. */
  subscribe(body: WebhookRequest, options?: Cancellable): Promise<Subscription & { secret: string }> {
    return this.transport.json('POST', '/v1/webhooks', { ...options, body });
  }

  list(filter?: ListOptions & { client?: string }): Listing<Subscription> {
    return new Listing(this.transport, '/v1/webhooks', filter);
  }

  get(id: string, options?: Cancellable): Promise<Subscription> {
    return this.transport.json('GET', path`/v1/webhooks/${id}`, options);
  }

  unsubscribe(id: string, options?: Cancellable): Promise<Subscription> {
    return this.transport.json('DELETE', path`/v1/webhooks/${id}`, options);
  }

  /** The secret that signs a job's or a schedule's webhook which was given none. */
  async secret(options?: Cancellable): Promise<string> {
    return (await this.transport.json<{ secret: string }>('GET', '/v1/webhooks/secret', options)).secret;
  }

  /** Newest first, each with its attempts. `status: 'dead'` gives the dead letters. */
  deliveries(filter?: DeliveryFilter & ListOptions): Listing<Delivery> {
    return new Listing(this.transport, '/v1/webhooks/deliveries', filter);
  }

  delivery(id: string, options?: Cancellable): Promise<Delivery & { body: unknown }> {
    return this.transport.json('GET', path`/v1/webhooks/deliveries/${id}`, options);
  }

  /** Sends a dead letter again. */
  retry(id: string, options?: Cancellable): Promise<Delivery> {
    return this.transport.json('POST', path`/v1/webhooks/deliveries/${id}/retry`, options);
  }

  /** Sends every dead letter that matches again. */
  retryAll({ signal, ...body }: ResendFilter & Cancellable = {}): Promise<{ count: number }> {
    return this.transport.json('POST', '/v1/webhooks/deliveries/retry', { body, signal });
  }
}
