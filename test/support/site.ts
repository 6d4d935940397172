import { once } from 'node:events';
import { createServer, type IncomingHttpHeaders, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';

export type SeenRequest = { method: string; path: string; headers: IncomingHttpHeaders; body: Buffer };
export type Reply = {
  status?: number;
  headers?: Record<string, string | string[]>;
  body?: string | Uint8Array;
};

/** A string is an HTML page. A function returns one of these, or nothing after answering by itself. */
type Answer = string | Reply;
type Handler = (
  request: SeenRequest,
  response: ServerResponse,
) => Answer | undefined | Promise<Answer | undefined>;
export type Routes = Record<string, Answer | Handler>;

export type Site = Awaited<ReturnType<typeof startSite>>;

/** Serves `routes` on loopback, by path with or without its query; `*` takes every other path. */
export async function startSite(routes: Routes, host = '127.0.0.1') {
  const requests: SeenRequest[] = [];

  async function serve(incoming: IncomingMessage, response: ServerResponse) {
    const { method = 'GET', url: path = '/', headers } = incoming;
    const request = { method, path, headers, body: await buffer(incoming) };
    requests.push(request);
    const route = routes[path] ??
      routes[path.replace(/\?.*/, '')] ??
      routes['*'] ?? { status: 404, body: 'Not found' };
    const answer = typeof route === 'function' ? await route(request, response) : route;
    if (answer === undefined) return;
    const reply = typeof answer === 'string' ? { body: answer } : answer;
    response.writeHead(reply.status ?? 200, { 'content-type': 'text/html; charset=utf-8', ...reply.headers });
    response.end(reply.body);
  }

  const server = createServer((request, response) =>
    serve(request, response).catch((error) => response.destroy(error)),
  );
  await once(server.listen(0, host), 'listening');
  const { port } = server.address() as AddressInfo;
  const origin = `http://${host}:${port}`;
  return {
    origin,
    port,
    routes,
    requests,
    url: (path = '/') => origin + path,
    hits: (path: string) => requests.filter((request) => request.path === path).length,
    async close() {
      server.closeAllConnections();
      await once(server.close(), 'close');
    },
  };
}

export const redirect = (location: string, status = 302): Reply => ({ status, headers: { location } });

export const json = (value: unknown, status = 200): Reply => ({
  status,
  headers: { 'content-type': 'application/json' },
  body: JSON.stringify(value),
});
