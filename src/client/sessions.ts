import type { SessionRequest } from '../access/schema.js';
import type { SessionSummary } from '../store/index.js';
import { Listing, type ListOptions } from './listing.js';
import { type Cancellable, path, type Transport } from './transport.js';

/** The saved sessions of the key's client. */
export class SessionsClient {
  constructor(private readonly transport: Transport) {}

  list(options?: ListOptions): Listing<SessionSummary> {
    return new Listing(this.transport, '/v1/sessions', options);
  }

  get(name: string, options?: Cancellable): Promise<SessionSummary> {
    return this.transport.json('GET', path`/v1/sessions/${name}`, options);
  }

  /** Makes a session, or changes what is given of it. `cookies` replace all that it held. */
  put(name: string, body: SessionRequest = {}, options?: Cancellable): Promise<SessionSummary> {
    return this.transport.json('PUT', path`/v1/sessions/${name}`, { ...options, body });
  }

  delete(name: string, options?: Cancellable): Promise<SessionSummary> {
    return this.transport.json('DELETE', path`/v1/sessions/${name}`, options);
  }
}
