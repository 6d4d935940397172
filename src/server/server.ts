import type { FastifyBaseLogger } from 'fastify';
import { parseInput } from '../core/index.js';
import type { Gannet } from '../gannet.js';
import { createApp } from './app.js';
import { listen } from './http/listen.js';
import type { RouteEntry } from './http/route-table.js';
import { demoRoutes } from './routes/demo.js';
import { ROUTE_GROUPS } from './routes/index.js';
import { type ServerOptions, serverOptionsSchema } from './schema.js';
import { startShift } from './shift.js';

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
  const { host, port, worker, slots, adminKey, demoUrl } = parseInput(
    serverOptionsSchema,
    options,
    'server options',
  );
  gannet.checkFitForStrangers();
  if (adminKey !== undefined) await gannet.access.ensureAdminKey(adminKey);
  const api = await createApp(gannet, log, [...ROUTE_GROUPS, demoRoutes(demoUrl)]);
  const url = await listen(api, host, port);
  try {
    const shift = worker ? await startShift(gannet, slots, log) : undefined;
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
