import { once, setMaxListeners } from 'node:events';
import { Agent, createServer, type IncomingMessage, request, type ServerResponse } from 'node:http';
import type { AddressInfo, Socket } from 'node:net';
import { type Duplex, pipeline } from 'node:stream';
import type { GannetError } from '../core/index.js';
import { MAX_HEADER_BYTES } from './limits.js';
import { networkError } from './network-error.js';
import type { Route } from './route.js';
import { type Endpoint, endpointOf } from './url.js';

const MAX_FAILURES_KEPT = 1000;
const HOP_BY_HOP = /^(?:proxy-.*|connection|keep-alive)$/i;

const keyOf = ({ host, port }: Endpoint): string => `${host} ${port}`;

/**
 * An HTTP proxy on loopback that gives a browser the same way out as the HTTP client. Where it cannot
 * connect it hangs up, so that no page of its own passes for the site's, and keeps the cause.
 */
export class LoopbackProxy {
  readonly #route: Route;
  readonly #server = createServer({
    maxHeaderSize: MAX_HEADER_BYTES,
    requestTimeout: 0,
    keepAliveTimeout: 0,
  });
  readonly #agent = new Agent({ keepAlive: true, timeout: 4000 });
  readonly #sockets = new Set<Socket>();
  readonly #failures = new Map<string, GannetError>();
  readonly #closing = new AbortController();

  constructor(route: Route) {
    this.#route = route;
    setMaxListeners(0, this.#closing.signal);
    this.#agent.createConnection = ({ host, port }, done): undefined => {
      this.#dial({ host: String(host), port: Number(port) }, 'dialForHttp').then(
        (socket) => done?.(null, socket),
        (error) => done?.(error, undefined as never),
      );
    };
    this.#server.on('connection', (socket) => this.#track(socket));
    this.#server.on('request', (incoming, response) => this.#forward(incoming, response));
    this.#server.on('connect', (incoming, socket, head) => this.#tunnel(incoming, socket, head));
  }

  get url(): string {
    return `http://127.0.0.1:${(this.#server.address() as AddressInfo).port}`;
  }

  async listen(): Promise<this> {
    await once(this.#server.listen(0, '127.0.0.1').unref(), 'listening');
    return this;
  }

  /** Why the last connection to this URL's host and port failed, if it did. */
  failureOf(url: URL): GannetError | undefined {
    return this.#failures.get(keyOf(endpointOf(url)));
  }

  async close(): Promise<void> {
    this.#closing.abort();
    for (const socket of this.#sockets) socket.destroy();
    await once(this.#server.close(), 'close');
  }

  #forward(incoming: IncomingMessage, response: ServerResponse): void {
    const target = incoming.url ?? '';
    if (!target.startsWith('http://') || !URL.canParse(target)) return void response.destroy();
    const url = new URL(target);
    const { relayHeaders } = this.#route;
    const options = {
      method: incoming.method,
      path: (relayHeaders ? url.origin : '') + url.pathname + url.search,
      headers: [...endToEnd(incoming.rawHeaders), ...Object.entries(relayHeaders ?? {}).flat()],
      maxHeaderSize: MAX_HEADER_BYTES,
    };
    const fail = (error: unknown): void => {
      if (!response.destroyed) this.#remember(endpointOf(url), error);
      response.destroy();
    };
    const outgoing = request(url, { ...options, agent: this.#agent }, (answer) => {
      try {
        this.#route.checkRelayed(answer.statusCode);
        response.writeHead(answer.statusCode ?? 502, endToEnd(answer.rawHeaders)).flushHeaders();
        pipeline(answer, response, (error) => error && fail(error));
      } catch (error) {
        fail(error);
      }
    });
    outgoing.on('error', fail);
    response.on('close', () => outgoing.destroy());
    incoming.pipe(outgoing);
  }

  #tunnel(incoming: IncomingMessage, client: Duplex, head: Buffer): void {
    const hangUp = (): void => void client.destroy();
    const target = `https://${incoming.url}`;
    client.on('error', hangUp);
    if (!URL.canParse(target)) return void client.destroy();
    this.#dial(endpointOf(new URL(target)), 'dial').then((server) => {
      client.write('HTTP/1.1 200 Connection Established\r\n\r\n');
      server.write(head);
      pipeline(client, server, client, () => server.destroy());
    }, hangUp);
  }

  async #dial(endpoint: Endpoint, how: 'dial' | 'dialForHttp'): Promise<Socket> {
    try {
      const socket = await this.#route[how](endpoint, this.#closing.signal);
      this.#failures.delete(keyOf(endpoint));
      return this.#track(socket);
    } catch (error) {
      this.#remember(endpoint, error);
      throw error;
    }
  }

  #remember(endpoint: Endpoint, error: unknown): void {
    if (this.#failures.size >= MAX_FAILURES_KEPT) this.#failures.clear();
    this.#failures.set(keyOf(endpoint), networkError(error, endpoint));
  }

  /** The proxy serves a browser, and is no reason of its own for the process to stay alive. */
  #track(socket: Socket): Socket {
    this.#sockets.add(socket);
    return socket.unref().once('close', () => this.#sockets.delete(socket));
  }
}

export function startLoopbackProxy(route: Route): Promise<LoopbackProxy> {
  return new LoopbackProxy(route).listen();
}

/** Filters a flat list of names and values. */
function endToEnd(rawHeaders: string[]): string[] {
  return rawHeaders.filter((_, index) => !HOP_BY_HOP.test(rawHeaders[index - (index % 2)] ?? ''));
}
