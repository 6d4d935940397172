import { statfs } from 'node:fs/promises';
import type { PoolStats } from '../browser/index.js';
import { GannetError, messageOf, Operation } from '../core/index.js';
import type { Load } from '../store/index.js';
import type { JobHost } from './host.js';
import { HEALTH_TIMEOUT_MS, LOW_DISK_BYTES, STALLED_AFTER_MS } from './limits.js';

type Check<Facts> = { ok: boolean; problem?: string } & Partial<Facts>;

export type Health = {
  /** `down` where this process can do nothing: its store does not answer, or its worker has stalled. */
  status: 'ok' | 'degraded' | 'down';
  /** False when it is `down`, and while a cluster's queue does not answer. */
  isReady: boolean;
  checks: {
    store: Check<{ latencyMs: number }>;
    queue: Check<Omit<Load, 'workers'>>;
    workers: Check<{ alive: number }>;
    /** Only where there is one. While it fails the database takes its files, so nothing is `down`. */
    bucket?: Check<object>;
    browserPool: Check<PoolStats>;
    disk: Check<{ freeBytes: number; totalBytes: number }>;
  };
};

export async function healthOf(host: JobHost, browsers: PoolStats, dataDir: string): Promise<Health> {
  const [{ isStalled, hasQueue, ...ofStore }, ofBucket] = await Promise.all([
    checkStore(host),
    checkBucket(host),
  ]);
  const checks = {
    ...ofStore,
    ...ofBucket,
    browserPool: verdict(
      browsers,
      browsers.unhealthy > 0 && 'A browser has stopped answering, and is being replaced.',
    ),
    disk: await checkDisk(dataDir),
  };
  if (isStalled || !checks.store.ok) return { status: 'down', isReady: false, checks };
  return {
    status: Object.values(checks).every(({ ok }) => ok) ? 'ok' : 'degraded',
    isReady: hasQueue,
    checks,
  };
}

function verdict<Facts extends object>(facts: Facts, problem: string | false): Check<Facts> {
  return problem ? { ok: false, problem, ...facts } : { ok: true, ...facts };
}

async function checkStore(
  host: JobHost,
): Promise<
  Pick<Health['checks'], 'store' | 'queue' | 'workers'> & { isStalled: boolean; hasQueue: boolean }
> {
  const startedAt = performance.now();
  try {
    const { engine } = await host.open();
    const { workers: alive, ...queue } = await Operation.run({ timeoutMs: HEALTH_TIMEOUT_MS }, (operation) =>
      operation.race(engine.context.store.load()),
    );
    const latencyMs = Math.round(performance.now() - startedAt);
    const queueFault = await engine.cluster?.check().catch(messageOf);
    const isStalled = engine.longestSilenceMs > STALLED_AFTER_MS;
    const isStuck = queue.tasks.running === 0 && queue.longestWaitMs > STALLED_AFTER_MS;
    return {
      isStalled,
      hasQueue: !queueFault,
      store: { ok: true, latencyMs },
      queue: verdict(
        queue,
        queueFault
          ? `${queueFault} Until it answers, workers poll the database.`
          : isStuck && 'Jobs are waiting, and nothing is running.',
      ),
      workers: verdict(
        { alive },
        (isStalled && "This process's worker has stalled. See the log.") ||
          (alive === 0 && 'No worker is running. Start one.'),
      ),
    };
  } catch (error) {
    const unknown = { ok: false, problem: 'Unknown while the store does not answer.' };
    const store = { ok: false, problem: GannetError.from(error).message };
    return { isStalled: false, hasQueue: false, store, queue: unknown, workers: unknown };
  }
}

async function checkBucket(host: JobHost): Promise<Pick<Health['checks'], 'bucket'>> {
  // A store that does not open is reported by its own check.
  const [opening] = await Promise.allSettled([host.open()]);
  const bucket = opening.status === 'fulfilled' && opening.value.engine.context.store.bucket;
  return bucket ? { bucket: verdict({}, await bucket.check().then(() => false as const, messageOf)) } : {};
}

async function checkDisk(dataDir: string): Promise<Health['checks']['disk']> {
  try {
    const { bavail, blocks, bsize } = await statfs(dataDir);
    const facts = { freeBytes: bavail * bsize, totalBytes: blocks * bsize };
    return verdict(
      facts,
      facts.freeBytes < LOW_DISK_BYTES && 'The disk is nearly full. Prune jobs, or make room.',
    );
  } catch (error) {
    return { ok: false, problem: messageOf(error) };
  }
}
