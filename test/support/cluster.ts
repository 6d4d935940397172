// Real `gannet serve --no-worker` and `gannet worker` processes on one database. They run dist/, so build first.
// Nothing here needs vitest, so benchmarks use it too.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { BIN } from './cli.js';
import type { PostgresDatabase } from './services.js';
import { ADMIN_KEY, tenant } from './tenant.js';

type Env = Record<string, string>;

export type Cluster = ReturnType<typeof createCluster>;
export type ClusterNode = Awaited<ReturnType<Cluster['startWorker']>>;

/** The guard allows 127.0.0.1 alone, unless `env` says otherwise. End it with `close`. */
export function createCluster({ options }: Pick<PostgresDatabase, 'options'>, env: Env = {}) {
  const dataDir = mkdtempSync(join(tmpdir(), 'gannet-node-'));
  const settings: Env = {
    GANNET_DATABASE_URL: options.databaseUrl,
    GANNET_SECRET: options.secret,
    GANNET_API_KEY: ADMIN_KEY,
    GANNET_ALLOW_HOSTS: '127.0.0.1',
    GANNET_DATA_DIR: dataDir,
    ...env,
  };
  const kills: (() => Promise<unknown>)[] = [];

  /** Resolves once the node listens, and rejects with what it said if it ends before. */
  async function startNode(args: string[], more: Env) {
    const child = spawn(process.execPath, [BIN, ...args, '--port', '0'], {
      env: { ...process.env, ...settings, ...more },
    });
    const output = { stdout: '', stderr: '' };
    for (const name of ['stdout', 'stderr'] as const)
      child[name].setEncoding('utf8').on('data', (text) => {
        output[name] += text;
      });
    const exited = once(child, 'close').then(([code]) => code as number | null);
    /** Gives the exit code. */
    const stop = (signal: NodeJS.Signals = 'SIGTERM') => {
      child.kill(signal);
      return exited;
    };
    kills.push(() => stop('SIGKILL'));
    const url = await new Promise<string>((resolve, reject) => {
      child.stdout.on('data', () => {
        const [, url] = / on (http:\S+)\n/.exec(output.stdout) ?? [];
        if (url) resolve(url);
      });
      exited.then((code) => reject(new Error(`The node ended with ${code}: ${output.stderr}`)));
    });
    return {
      url,
      child,
      output,
      exited,
      stop,
      admin: tenant(url, ADMIN_KEY),
      isReady: async () => (await tenant(url).get('/health/ready')).status === 200,
    };
  }

  return {
    /** What a command needs in order to work on this cluster. */
    env: settings,
    dataDir,
    startNode,
    startApi: (flags: string[] = [], more: Env = {}) => startNode(['serve', '--no-worker', ...flags], more),
    startWorker: (flags: string[] = [], more: Env = {}) => startNode(['worker', ...flags], more),
    async close() {
      await Promise.all(kills.map((kill) => kill()));
      rmSync(dataDir, { recursive: true, force: true });
    },
  };
}
