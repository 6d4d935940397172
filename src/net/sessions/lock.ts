import { randomUUID } from 'node:crypto';
import { messageOf, type Operation } from '../../core/index.js';
import { LOCK_MS, LOCK_POLL_MS } from './limits.js';
import type { SessionKey, SessionStore } from './record.js';

/** Runs `work` while nobody else, in any process, holds `key`. */
export async function withLock<T>(
  store: SessionStore,
  key: SessionKey,
  operation: Operation,
  work: () => Promise<T>,
): Promise<T> {
  const holder = randomUUID();
  const take = (): Promise<boolean> => store.lock(key, holder, LOCK_MS);
  for (let tries = 0; !(await take()); tries++) {
    if (tries === 0) operation.doing(`waiting for other work to finish with the session "${key.name}"`);
    await operation.sleep(LOCK_POLL_MS);
  }
  let prolonging: Promise<unknown> | undefined;
  const timer = setInterval(() => {
    prolonging = take().catch((error) =>
      operation.logger.warn(`Could not keep a session locked: ${messageOf(error)}`),
    );
  }, LOCK_MS / 3).unref();
  try {
    return await work();
  } finally {
    clearInterval(timer);
    await prolonging;
    await store.unlock(key, holder);
  }
}
