import type * as urt from '../reviews/schema.js';
import type { Call, Cancellable, Transport } from './transport.js';

/** Requests to `/urt/v1`, for the key's own client or for another. */
export class UrtCalls {
  constructor(
    private readonly transport: Transport,
    private readonly client?: string,
  ) {}

  get<T>(path: string, { signal, ...query }: Cancellable = {}): Promise<T> {
    return this.transport.json('GET', ...this.#addressed(path, { query, signal }));
  }

  send<T>(method: 'POST' | 'PATCH', path: string, body: object, { signal }: Cancellable = {}): Promise<T> {
    return this.transport.json(method, ...this.#addressed(path, { body, signal }));
  }

  async delete(path: string, { signal }: Cancellable = {}): Promise<void> {
    await this.transport.open('DELETE', ...this.#addressed(path, { signal }));
  }

  list<T>(path: string, filter: Cancellable & { cursor?: string } = {}): UrtListing<T> {
    return new UrtListing((cursor = filter.cursor) => this.get(path, { ...filter, ...{ cursor } }));
  }

  #addressed(path: string, call: Call): [string, Call] {
    const headers =
      this.client === undefined ? undefined : { 'x-gannet-client': encodeURIComponent(this.client) };
    return [`/urt/v1${path}`, { ...call, headers }];
  }
}

/** A list of the URT API. Iterating over it fetches each page as it is needed. */
export class UrtListing<T> implements AsyncIterable<T> {
  /** `page` gives one page: the first, or the one that `cursor` names. */
  constructor(readonly page: (cursor?: string) => Promise<urt.Paginated<T>>) {}

  async all(): Promise<T[]> {
    const entries: T[] = [];
    for await (const entry of this) entries.push(entry);
    return entries;
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<T> {
    let cursor: string | undefined;
    do {
      const { data, pagination } = await this.page(cursor);
      yield* data;
      cursor = pagination.cursor;
    } while (cursor);
  }
}
