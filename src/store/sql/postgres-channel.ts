import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { type Logger, messageOf } from '../../core/index.js';
import type { Channel } from '../database.js';

const NAME = 'gannet';
const RECONNECT_AFTER_MS = 500;

/** LISTEN and NOTIFY. A listener has a connection of its own, which is made again whenever it is lost. */
export function postgresChannel(pool: pg.Pool, config: pg.ClientConfig, logger: Logger): Channel {
  async function listenOnce(hear: (text: string) => void, signal: AbortSignal): Promise<void> {
    const client = new pg.Client(config);
    const hangUp = (): Promise<void> => client.end();
    const lost = new Promise<void>((resolve) => client.on('error', () => resolve()).on('end', resolve));
    client.on('notification', ({ payload = '' }) => hear(payload));
    signal.addEventListener('abort', hangUp);
    try {
      await Promise.race([client.connect(), lost]);
      await client.query(`listen ${NAME}`);
      await lost;
    } catch (error) {
      logger.debug(`Cannot listen to the other nodes: ${messageOf(error)}`);
    } finally {
      signal.removeEventListener('abort', hangUp);
      await hangUp();
    }
  }

  return {
    send: async (text) => void (await pool.query('select pg_notify($1, $2)', [NAME, text])),
    async listen(hear, signal): Promise<void> {
      while (!signal.aborted) {
        await listenOnce(hear, signal);
        if (!signal.aborted) await sleep(RECONNECT_AFTER_MS);
      }
    },
  };
}
