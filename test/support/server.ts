// A real server in this process, on loopback. Jobs convert pages with the code in dist/, so build first.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { GannetClient } from '../../src/client/index.js';
import { Gannet, type GannetOptions } from '../../src/index.js';
import { createLog, loggerOf, startServer } from '../../src/server/index.js';
import type { ServerOptions } from '../../src/server/schema.js';

export const ADMIN_KEY = 'test-admin-key';

export type TestServer = Awaited<ReturnType<typeof startTestServer>>;
export type Tenant = ReturnType<typeof tenant>;

type Options = GannetOptions & Pick<ServerOptions, 'port' | 'worker' | 'slots'>;

/** Calls a server with one key, or with none. */
export function tenant(url: string, key?: string) {
  /** `body` is the answer's JSON, or else its text. */
  async function call(method: string, path: string, body?: unknown, more: Record<string, string> = {}) {
    const response = await fetch(url + path, {
      method,
      headers: { ...(key && { 'x-api-key': key }), 'content-type': 'application/json', ...more },
      body: typeof body === 'string' ? body : JSON.stringify(body),
    });
    const { status, headers } = response;
    const text = await response.text();
    return {
      status,
      headers,
      body: headers.get('content-type')?.includes('/json') ? JSON.parse(text) : text,
    };
  }
  return {
    key: key ?? '',
    call,
    get: (path: string, headers?: Record<string, string>) => call('GET', path, undefined, headers),
    post: (path: string, body?: unknown, headers?: Record<string, string>) =>
      call('POST', path, body, headers),
    delete: (path: string) => call('DELETE', path),
    get client() {
      return new GannetClient({ url, apiKey: key ?? '', retries: 0 });
    },
  };
}

/**
 * `alice` and `bob` are two clients that may read and submit. The guard allows 127.0.0.1 alone, so a
 * site on 127.0.0.2 stands for a private host.
 */
export async function startTestServer({ port = 0, worker, slots, ...options }: Options = {}) {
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
  const server = await startServer(gannet, { port, worker, slots, adminKey: ADMIN_KEY }, log);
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
