import type { Cancellable, Transport } from './transport.js';

export type List<T> = { data: T[]; next: string | null };

/** `limit` is the size of a page, not of the whole. */
export type ListOptions = Cancellable & { limit?: number; cursor?: string };

/** A list on the server. Iterating over it fetches each page as it is needed. */
export class Listing<T> implements AsyncIterable<T> {
  constructor(
    private readonly transport: Transport,
    private readonly path: string,
    private readonly options: ListOptions = {},
  ) {}

  /** One page: the first, or the one that `cursor` names. */
  page(cursor = this.options.cursor): Promise<List<T>> {
    const { signal, ...query } = this.options;
    return this.transport.json('GET', this.path, { query: { ...query, cursor }, signal });
  }

  async all(): Promise<T[]> {
    const entries: T[] = [];
    for await (const entry of this) entries.push(entry);
    return entries;
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<T> {
    for (let cursor: string | null | undefined; cursor !== null; ) {
      const { data, next } = await this.page(cursor);
      yield* data;
      cursor = next;
    }
  }
}
