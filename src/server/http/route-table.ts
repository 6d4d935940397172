import type { FastifyContextConfig, FastifySchema } from 'fastify';
import type { Api } from '../api.js';

export type RouteEntry = {
  method: string;
  url: string;
  scope: FastifyContextConfig['scope'];
  schema: FastifySchema;
};

declare module 'fastify' {
  interface FastifyInstance {
    /** Every route, once the server is ready. */
    routeTable: RouteEntry[];
  }
}

export function recordRoutes(api: Api): void {
  api.decorate('routeTable', []);
  api.addHook('onRoute', ({ method: methods, url, config, schema = {} }) => {
    for (const method of [methods].flat())
      api.routeTable.push({ method, url, scope: config?.scope, schema: { ...schema } });
  });
}
