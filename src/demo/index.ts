// A small site on loopback, so that Gannet can be tried with no network.
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { GannetError, messageOf, systemCodeOf } from '../core/index.js';
import { accountRoutes } from './account.js';
import { cafeRoutes } from './cafe.js';
import { contactRoutes } from './contact.js';
import { guideRoutes } from './guide.js';
import { page, type Reply } from './page.js';
import { quoteRoutes } from './quote.js';
import { DEMO_PORT } from './schema.js';
import { shopRoutes } from './shop.js';

const ROUTES = new Map(
  Object.entries({
    ...guideRoutes,
    ...shopRoutes,
    ...cafeRoutes,
    ...quoteRoutes,
    ...accountRoutes,
    ...contactRoutes,
  }),
);

const FORM_CHARACTERS_READ = 1000;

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

function answer(request: IncomingMessage, response: ServerResponse): void {
  let body = '';
  request.setEncoding('utf8').on('data', (text: string) => {
    body += text.slice(0, FORM_CHARACTERS_READ - body.length);
  });
  request.on('end', () => {
    const { status, headers, html } = replyTo(request, new URLSearchParams(body));
    response.writeHead(status, { 'content-type': 'text/html; charset=utf-8', ...headers }).end(html);
  });
}

function replyTo({ url = '/', headers }: IncomingMessage, form: URLSearchParams): Reply {
  const [path = '', query] = url.split('?');
  const cookies = headers.cookie?.split(/;\s*/) ?? [];
  const reply = ROUTES.get(path)?.(new URLSearchParams(query), { cookies, form });
  return typeof reply === 'string'
    ? { status: 200, html: reply }
    : (reply ?? { status: 404, html: NOT_FOUND });
}
