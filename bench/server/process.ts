import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { GannetClient } from '../../src/client/index.js';
import { BIN } from '../../test/support/cli.js';

const KEY = 'benchmark-admin-key';

/** Runs `work` against the built server, on a new data folder that `prepare` may fill first. */
export async function withServer(
  work: (admin: GannetClient, url: string) => Promise<void>,
  { flags = [], prepare }: { flags?: string[]; prepare?(dataDir: string): Promise<void> },
) {
  const dataDir = mkdtempSync(join(tmpdir(), 'gannet-bench-'));
  try {
    await prepare?.(dataDir);
    const child = spawn(process.execPath, [BIN, 'serve', '--port', '0', '--data', dataDir, ...flags], {
      env: {
        ...process.env,
        GANNET_API_KEY: KEY,
        GANNET_ALLOW_HOSTS: '127.0.0.1',
        GANNET_LOG_LEVEL: 'error',
      },
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    const closed = once(child, 'close');
    try {
      const url = String(/http:\S+/.exec(String(await Promise.race([once(child.stdout, 'data'), closed]))));
      await work(new GannetClient({ url, apiKey: KEY, retries: 0 }), url);
    } finally {
      child.kill();
      await closed;
    }
  } finally {
    rmSync(dataDir, { recursive: true, force: true });
  }
}

export function report(label: string, timesMs: number[]) {
  const sorted = timesMs.toSorted((a, b) => a - b);
  const at = (share: number) => sorted[Math.ceil(share * sorted.length) - 1]?.toFixed(0);
  console.log(
    `${label}: median ${at(0.5)} ms, p99 ${at(0.99)} ms, slowest ${at(1)} ms (${sorted.length} times)`,
  );
}

export async function timed<T>(timesMs: number[], work: () => Promise<T>) {
  const startedAt = performance.now();
  const value = await work();
  timesMs.push(performance.now() - startedAt);
  return value;
}
