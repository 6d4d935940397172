import type { AddressInfo } from 'node:net';
import type { FastifyBaseLogger } from 'fastify';
import { GannetError, messageOf, parseInput, systemCodeOf } from '../core/index.js';
import type { Gannet } from '../gannet.js';
import type { Api } from './api.js';
import { createApp } from './app.js';
import type { RouteEntry } from './route-table.js';
import { type ServerOptions, serverOptionsSchema } from './schema.js';

export type Server = {
  /** An address at which this machine can reach it. */
  url: string;
  /** The admin key, if this start had to make one. */
  firstKey: string | undefined;
  routes: readonly RouteEntry[];
  /** Stops taking requests, and hands back the work under way. The engine stays open. */
  close(): Promise<void>;
};

/** Serves an engine, which must be `guarded`, over HTTP. */
export async function startServer(
  gannet: Gannet,
  options: ServerOptions,
  log: FastifyBaseLogger,
): Promise<Server> {
  const { host, port, worker, slots, adminKey } = parseInput(serverOptionsSchema, options, 'server options');
  gannet.checkFitForStrangers();
  if (adminKey !== undefined) await gannet.access.ensureAdminKey(adminKey);
  const api = await createApp(gannet, log);
  const url = await listen(api, host, port);
  try {
    const shift = worker ? await gannet.work(slots) : undefined;
    shift?.ended.catch((error) => log.error({ err: error }, `The worker has stopped: ${messageOf(error)}`));
    // A first key is shown only once, so it is made when nothing else can fail.
    const made = await gannet.access.ensureAdminKey();
    const close = async (): Promise<void> => {
      shift?.stop();
      await Promise.all([api.close(), shift?.ended]);
    };
    return { url, firstKey: made?.key, routes: api.routeTable, close };
  } catch (error) {
    await api.close();
    throw error;
  }
}

async function listen(api: Api, host: string, port: number): Promise<string> {
  try {
    await api.listen({ host, port });
  } catch (error) {
    const cause = systemCodeOf(error) === 'EADDRINUSE' ? 'another program is using it' : messageOf(error);
    const message = `Cannot listen on port ${port} of ${host}: ${cause}. Choose another with --port or --host.`;
    throw new GannetError('invalid_request', message, { cause: error });
  }
  const reachable = { '0.0.0.0': '127.0.0.1', '::': '::1' }[host] ?? host;
  return `http://${reachable.includes(':') ? `[${reachable}]` : reachable}:${(api.server.address() as AddressInfo).port}`;
}
