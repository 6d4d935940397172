import type { IssuedKey } from '../access/index.js';
import type { ClientLimitsRequest, KeyRequest } from '../access/schema.js';
import type { ApiKey, Client } from '../store/index.js';
import { Listing, type ListOptions } from './listing.js';
import { type Cancellable, path, type Transport } from './transport.js';

/** Keys and clients. It needs an admin key. */
export class AdminClient {
  constructor(private readonly transport: Transport) {}

  /** The answer is the only place where the key itself is ever shown. */
  createKey(body: KeyRequest, options?: Cancellable): Promise<IssuedKey> {
    return this.transport.json('POST', '/v1/admin/keys', { ...options, body });
  }

  keys(filter?: ListOptions & { client?: string }): Listing<ApiKey> {
    return new Listing(this.transport, '/v1/admin/keys', filter);
  }

  revokeKey(id: string, options?: Cancellable): Promise<ApiKey> {
    return this.transport.json('DELETE', path`/v1/admin/keys/${id}`, options);
  }

  clients(options?: ListOptions): Listing<Client> {
    return new Listing(this.transport, '/v1/admin/clients', options);
  }

  client(id: string, options?: Cancellable): Promise<Client> {
    return this.transport.json('GET', path`/v1/admin/clients/${id}`, options);
  }

  /** Changes the limits that are given, and keeps the others. */
  limitClient(id: string, body: ClientLimitsRequest, options?: Cancellable): Promise<Client> {
    return this.transport.json('PATCH', path`/v1/admin/clients/${id}`, { ...options, body });
  }
}
