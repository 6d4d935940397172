import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { GannetClient } from '../../src/client/index.js';
import { BIN } from '../../test/support/cli.js';
import { bytesOf, descendantsOf, descriptorsOf, type Process } from './processes.js';

const KEY = 'soak-admin-key';
const PROBE = new URL('probe.js', import.meta.url).href;

export type Server = Awaited<ReturnType<typeof startServer>>;
export type Sample = Awaited<ReturnType<Server['sample']>>;

/** The built server, with its data and its temporary files in `folder`. */
export async function startServer(folder: string) {
  const [dataDir, tempDir] = [join(folder, 'data'), join(folder, 'temp')];
  mkdirSync(tempDir);
  const child = spawn(
    process.execPath,
    ['--expose-gc', '--import', PROBE, BIN, 'serve', '--port', '0', '--data', dataDir],
    {
      env: {
        ...process.env,
        TMPDIR: tempDir,
        GANNET_API_KEY: KEY,
        GANNET_ALLOW_HOSTS: '127.0.0.1',
        GANNET_LOG_LEVEL: 'error',
        GANNET_WEBHOOK_RETRY_MS: '500,1000,2000,4000,8000',
      },
      stdio: ['ignore', 'pipe', 'pipe', 'ipc'],
    },
  );
  const pid = child.pid as number;
  const closed = once(child, 'close');
  const errors: string[] = [];
  createInterface(child.stderr as Readable).on('line', (line) => errors.push(line));
  const banner = await Promise.race([once(child.stdout as Readable, 'data'), closed]);
  const url = /http:\S+/.exec(String(banner))?.[0];
  if (!url) throw new Error(`The server did not start:\n${errors.join('\n')}`);

  const everSeen = new Map<string, Process>();
  function descendants() {
    const found = descendantsOf(pid);
    for (const one of found) everSeen.set(`${one.pid} ${one.startedAt}`, one);
    return found;
  }

  return {
    pid,
    url,
    dataDir,
    tempDir,
    errors,
    everSeen,
    descendants,
    admin: new GannetClient({ url, apiKey: KEY, retries: 0 }),
    async sample() {
      child.send('measure');
      const [{ rss, heapUsed, external, handles }] = await once(child, 'message');
      const below = descendants();
      return {
        rssMb: rss / 1e6,
        heapMb: heapUsed / 1e6,
        externalMb: external / 1e6,
        browsersMb: below.reduce((sum, one) => sum + bytesOf(one), 0) / 1e6,
        processes: below.length,
        descriptors: descriptorsOf(pid),
        handles: Number(handles),
      };
    },
    /** Gives the exit code. */
    async stop() {
      child.kill();
      return (await closed)[0] as number | null;
    },
  };
}
