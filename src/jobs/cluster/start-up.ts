import {
  backoffMs,
  DAY_MS,
  GannetError,
  type Logger,
  Operation,
  wholeNumberSetting,
} from '../../core/index.js';
import { CONNECT_WAIT_MS } from './limits.js';

const BACKOFF = { baseMs: 200, maxMs: 2000 };

/** Repeats `connect` while a service may still be starting. A fault that waiting cannot mend is thrown at once. */
export function connectPatiently(
  connect: () => Promise<void>,
  options: { logger: Logger; signal?: AbortSignal },
): Promise<void> {
  const giveUpAt =
    performance.now() + (wholeNumberSetting('GANNET_CONNECT_WAIT_MS', 0, DAY_MS) ?? CONNECT_WAIT_MS);
  return Operation.run(options, async (operation) => {
    for (let retry = 1; ; retry++) {
      try {
        return await operation.race(connect());
      } catch (error) {
        const isPassing = error instanceof GannetError && error.code === 'storage_failed' && error.retryable;
        if (!isPassing || performance.now() >= giveUpAt) throw error;
        options.logger.warn(`Will try again. ${error.message}`);
        await operation.sleep(backoffMs(retry, BACKOFF));
      }
    }
  });
}
