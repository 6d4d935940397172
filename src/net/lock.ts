import { randomUUID } from 'node:crypto';
import { messageOf, type Operation } from '../core/index.js';

/** A lock lapses this long after its holder last renewed it, as when that process was killed. */
const LOCK_MS = 15_000;
const LOCK_POLL_MS = 100;

export type LockKey = { client: string; name: string };

export type LockStore = {
  /** Takes or prolongs a lock. False if another holder has it. */
  lock(key: LockKey, holder: string, durationMs: number): Promise<boolean>;
  unlock(key: LockKey, holder: string): Promise<void>;
};

/** Runs `work` while nobody else, in any process, holds `key`. */
export async function withLock<T>(
  store: LockStore,
  { key, waitingFor }: { key: LockKey; waitingFor: string },
  operation: Operation,
  work: () => Promise<T>,
): Promise<T> {
  const holder = randomUUID();
  const take = (): Promise<boolean> => store.lock(key, holder, LOCK_MS);
  for (let tries = 0; !(await take()); tries++) {
    if (tries === 0) operation.doing(`waiting for ${waitingFor}`);
    await operation.sleep(LOCK_POLL_MS);
  }
  const prolong = async (): Promise<void> => {
    const fault = await take().then((isHeld) => (isHeld ? undefined : 'other work has taken it'), messageOf);
    if (fault) operation.logger.warn(`Could not keep a lock: ${fault}`);
  };
  let prolonging: Promise<void> | undefined;
  const timer = setInterval(() => {
    prolonging = prolong();
  }, LOCK_MS / 3).unref();
  try {
    return await work();
  } finally {
    clearInterval(timer);
    await prolonging;
    await store.unlock(key, holder);
  }
}
