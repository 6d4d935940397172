import { setMaxListeners } from 'node:events';
import type { Agent, Dispatcher } from 'undici';
import { MAX_HEADER_BYTES } from './limits.js';
import type { Route } from './route.js';
import { undici } from './undici.js';
import { endpointOf } from './url.js';

const MAX_ROUTES_KEPT = 500;

/** Keep-alive connections, kept apart by route, so that none is reused under a stricter guard than dialled it. */
export class Connections {
  readonly #agents = new Map<string, Agent>();
  readonly #closing = new AbortController();

  constructor() {
    setMaxListeners(0, this.#closing.signal);
  }

  request(route: Route, options: Dispatcher.RequestOptions): Promise<Dispatcher.ResponseData> {
    const agent = this.#agents.get(route.key) ?? this.#createAgent(route);
    this.#agents.delete(route.key);
    this.#agents.set(route.key, agent);
    if (this.#agents.size > MAX_ROUTES_KEPT) this.#retireOldest();
    return undici().request.call(agent, options);
  }

  async close(): Promise<void> {
    this.#closing.abort();
    await Promise.all([...this.#agents.values()].map((agent) => agent.destroy()));
  }

  /** Its requests under way still finish. */
  #retireOldest(): void {
    const [oldest] = this.#agents;
    if (!oldest) return;
    this.#agents.delete(oldest[0]);
    void oldest[1].close();
  }

  #createAgent(route: Route): Agent {
    const { Agent, buildConnector } = undici();
    const secure = buildConnector({});
    return new Agent({
      maxHeaderSize: MAX_HEADER_BYTES,
      // The operation's deadline is the only one.
      headersTimeout: 0,
      bodyTimeout: 0,
      connect: (options, done) => {
        const endpoint = endpointOf(new URL(`${options.protocol}//${options.host}`));
        const isSecure = options.protocol === 'https:';
        const { signal } = this.#closing;
        (isSecure ? route.dial(endpoint, signal) : route.dialForHttp(endpoint, signal)).then(
          (socket) => (isSecure ? secure({ ...options, httpSocket: socket }, done) : done(null, socket)),
          (error) => done(error, null),
        );
      },
    });
  }
}
