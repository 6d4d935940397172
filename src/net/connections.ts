import { setMaxListeners } from 'node:events';
import { createRequire } from 'node:module';
import type { Agent, Dispatcher } from 'undici';
import { lazy } from '../core/index.js';
import { MAX_HEADER_BYTES } from './limits.js';
import type { Route } from './route.js';
import { endpointOf } from './url.js';

// Required, not imported: Node would first scan this large CommonJS package for its export names.
const undici = lazy((): typeof import('undici') => createRequire(import.meta.url)('undici'));

/** Keep-alive connections, kept apart by route, so that none is reused under a stricter guard than dialled it. */
export class Connections {
  readonly #agents = new Map<string, Agent>();
  readonly #closing = new AbortController();

  constructor() {
    setMaxListeners(0, this.#closing.signal);
  }

  for(route: Route): Dispatcher {
    const agent = this.#agents.get(route.key) ?? this.#createAgent(route);
    this.#agents.set(route.key, agent);
    return agent;
  }

  async close(): Promise<void> {
    this.#closing.abort();
    await Promise.all([...this.#agents.values()].map((agent) => agent.destroy()));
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
        route.dial(endpointOf(new URL(`${options.protocol}//${options.host}`)), this.#closing.signal).then(
          (socket) =>
            options.protocol === 'https:'
              ? secure({ ...options, httpSocket: socket }, done)
              : done(null, socket),
          (error) => done(error, null),
        );
      },
    });
  }
}
