import { messageOf } from '../../core/index.js';
import type { EngineContext } from './context.js';

const HEARTBEATS_PER_LEASE = 5;

/** A worker's standing in the database, which heartbeats keep up until `end`. */
export type Lease = { workerId: string; end(): Promise<void> };

export async function takeLease(
  { store, logger }: EngineContext,
  role: { isServing: boolean },
): Promise<Lease> {
  const workerId = await store.leases.join(role);
  let beat: Promise<void> | undefined;
  const timer = setInterval(() => {
    beat ??= store.leases
      .renew(workerId)
      .catch((error) => logger.warn(`Could not renew the lease: ${messageOf(error)}`))
      .finally(() => {
        beat = undefined;
      });
  }, store.leases.leaseMs / HEARTBEATS_PER_LEASE).unref();
  return {
    workerId,
    end: async () => {
      clearInterval(timer);
      await beat;
      await store.leases.leave(workerId);
    },
  };
}
