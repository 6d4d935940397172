// A real server in this process, on loopback. Jobs convert pages with the code in dist/, so build first.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { Gannet, type GannetOptions } from '../../src/index.js';
import { createLog, loggerOf, startServer } from '../../src/server/index.js';
import type { ServerOptions } from '../../src/server/schema.js';
import { ADMIN_KEY, tenant } from './tenant.js';

export { ADMIN_KEY, tenant };

export type TestServer = Awaited<ReturnType<typeof startTestServer>>;
export type Tenant = ReturnType<typeof tenant>;

type Options = GannetOptions & Pick<ServerOptions, 'port' | 'worker' | 'slots' | 'demoUrl'>;

/**
 * `alice` and `bob` are two clients that may read and submit. The guard allows 127.0.0.1 alone, so a
 * site on 127.0.0.2 stands for a private host.
 */
export async function startTestServer({ port = 0, worker, slots, demoUrl, ...options }: Options = {}) {
  const dataDir = options.dataDir ?? mkdtempSync(join(tmpdir(), 'gannet-server-'));
  const logs: Record<string, unknown>[] = [];
  const log = createLog({ write: (line) => void logs.push(JSON.parse(line)) }, 'info');
  const gannet = new Gannet({
    guarded: true,
    allowHosts: ['127.0.0.1'],
    logger: loggerOf(log),
    ...options,
    dataDir,
  });
  const server = await startServer(gannet, { port, worker, slots, demoUrl, adminKey: ADMIN_KEY }, log);
  const newTenant = async (...request: Parameters<typeof gannet.access.createKey>) =>
    tenant(server.url, (await gannet.access.createKey(...request)).key);
  let closed: Promise<void> | undefined;
  async function close() {
    await server.close();
    await gannet.close();
    if (!options.dataDir) rmSync(dataDir, { recursive: true, force: true });
  }
  return {
    url: server.url,
    routes: server.routes,
    gannet,
    dataDir,
    logs,
    newTenant,
    admin: tenant(server.url, ADMIN_KEY),
    alice: await newTenant({ client: 'alice' }),
    bob: await newTenant({ client: 'bob' }),
    stranger: tenant(server.url),
    close: () => (closed ??= close()),
  };
}

/** A server that ends with the test. */
export async function serveApi(options?: Options) {
  const server = await startTestServer(options);
  onTestFinished(server.close);
  return server;
}
