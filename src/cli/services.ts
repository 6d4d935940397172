// What `gannet doctor` finds of the services that the settings name.
import type { Command } from 'commander';
import { defaultDataDir, messageOf, setting } from '../core/index.js';
import { withGannet } from './with-gannet.js';

export type Finding = { name: string; ok: boolean; problem?: string };

type Findings = Record<'database' | 'queue' | 'bucket', Finding>;

export async function checkServices(command: Command): Promise<Findings> {
  const [ofStore, bucket] = await Promise.all([checkStore(command), checkBucket()]);
  return { ...ofStore, bucket };
}

async function checkStore(command: Command): Promise<Omit<Findings, 'bucket'>> {
  const databaseUrl = setting('GANNET_DATABASE_URL');
  const redisUrl = setting('GANNET_REDIS_URL');
  const dataDir = command.optsWithGlobals<{ data?: string }>().data ?? defaultDataDir();
  const { store, queue } = (await withGannet(command, (gannet) => gannet.health())).checks;
  return {
    database: {
      name: databaseUrl ? placeOf('PostgreSQL', databaseUrl) : `SQLite in ${dataDir}`,
      ok: store.ok,
      problem: store.problem,
    },
    queue: {
      name: redisUrl ? placeOf('Redis', redisUrl) : 'in the database',
      ok: queue.ok,
      problem: queue.problem,
    },
  };
}

async function checkBucket(): Promise<Finding> {
  const { openBucket } = await import('../store/index.js');
  try {
    const bucket = await openBucket({ s3Url: setting('GANNET_S3_URL') });
    await bucket?.prove().finally(() => bucket.close());
    return { name: bucket?.location ?? 'none, so files are kept in the database', ok: true };
  } catch (error) {
    return { name: 'GANNET_S3_URL', ok: false, problem: messageOf(error) };
  }
}

/** Only the host is shown, and not even that where a password that was not escaped may pass for it. */
function placeOf(service: string, address: string): string {
  const url = URL.parse(address);
  return url?.host && !(url.pathname + url.search + url.hash).includes('@')
    ? `${service} at ${url.host}`
    : service;
}
