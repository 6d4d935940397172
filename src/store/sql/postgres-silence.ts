import type pg from 'pg';

/**
 * Hangs up on a connection that has been in use for `timeoutMs` with no answer. A server that vanishes without a
 * word, as in a failover, would otherwise hold its statement until TCP gives up, a quarter of an hour later.
 */
export class SilenceWatch {
  readonly #timers = new Map<pg.PoolClient, NodeJS.Timeout>();

  constructor(pool: pg.Pool, timeoutMs: number) {
    pool.on('connect', (client) =>
      client.connection.stream.on('data', () => this.#timers.get(client)?.refresh()),
    );
    pool.on('acquire', (client) => {
      const hangUp = (): unknown =>
        client.connection.stream.destroy(new Error(`no answer in ${timeoutMs / 1000} s`));
      this.#timers.set(client, setTimeout(hangUp, timeoutMs).unref());
    });
    pool.on('release', (_error, client) => this.#spare(client));
  }

  /** Lets the connections that are now in use take as long as they need. */
  spareAll(): void {
    for (const client of this.#timers.keys()) this.#spare(client);
  }

  #spare(client: pg.PoolClient): void {
    clearTimeout(this.#timers.get(client));
    this.#timers.delete(client);
  }
}
