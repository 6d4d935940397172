import { Redis } from 'ioredis';
import { GannetError, messageOf } from '../../core/index.js';
import { QUEUE_TIMEOUT_MS } from './limits.js';

/** BullMQ waits for Redis for ever and in silence. This tries once, and says what is wrong. */
export async function checkRedis(url: string): Promise<void> {
  const client = new Redis(url, {
    lazyConnect: true,
    disconnectTimeout: 0,
    retryStrategy: () => null,
    connectTimeout: QUEUE_TIMEOUT_MS,
    commandTimeout: QUEUE_TIMEOUT_MS,
  });
  // `connect` only says that the connection closed. The reason comes as an event.
  let reason: unknown;
  client.on('error', (error) => {
    reason ??= error;
  });
  try {
    await client.connect();
    await client.ping();
    if (reason) throw reason;
  } catch (error) {
    throw redisError(reason ?? error);
  } finally {
    client.disconnect();
  }
}

/** It has no `cause`, since the driver's error holds the password. */
function redisError(error: unknown): GannetError {
  const said = (messageOf(error) || 'it refused the connection').replace(/\.$/, '');
  const isRefusal = /^(?:WRONGPASS|NOAUTH|NOPERM|ERR)\b/.test(said);
  const remedy = isRefusal
    ? 'Check the user, password and database number in GANNET_REDIS_URL.'
    : 'Check that it runs, and the address in GANNET_REDIS_URL.';
  return new GannetError('storage_failed', `Cannot use Redis: ${said}. ${remedy}`, { retryable: !isRefusal });
}
