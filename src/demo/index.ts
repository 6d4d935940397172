// A small site on loopback, so that Gannet can be tried with no network.
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { GannetError, messageOf, systemCodeOf } from '../core/index.js';
import { cafeRoutes } from './cafe.js';
import { guideRoutes } from './guide.js';
import { page } from './page.js';
import { quoteRoutes } from './quote.js';
import { DEMO_PORT } from './schema.js';
import { shopRoutes } from './shop.js';

const ROUTES = new Map(Object.entries({ ...guideRoutes, ...shopRoutes, ...cafeRoutes, ...quoteRoutes }));

const NOT_FOUND = page({ title: 'Not found', description: 'No such page.', body: '<h1>Not found</h1>' });

export type Demo = { url: string; close(): Promise<void> };

/** Without a port it takes the usual one, or any free one if another program has that. */
export async function startDemo(port?: number): Promise<Demo> {
  const server = createServer(answer);
  try {
    await once(server.listen(port ?? DEMO_PORT, '127.0.0.1'), 'listening');
  } catch (error) {
    if (port === undefined && systemCodeOf(error) === 'EADDRINUSE') return startDemo(0);
    const message = `Cannot serve the demo site: ${messageOf(error)}. Choose another port with --port.`;
    throw new GannetError('invalid_request', message, { cause: error });
  }
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    close: async () => {
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
}

function answer({ url = '/' }: IncomingMessage, response: ServerResponse): void {
  const [path = '', query] = url.split('?');
  const html = ROUTES.get(path)?.(new URLSearchParams(query));
  response.writeHead(html ? 200 : 404, { 'content-type': 'text/html; charset=utf-8' }).end(html ?? NOT_FOUND);
}
