import { randomUUID } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import Fastify, { type FastifyBaseLogger, type FastifyRequest, LogController } from 'fastify';
import { GannetError, nearest } from '../core/index.js';
import type { Gannet } from '../gannet.js';
import type { Api, RouteGroup } from './api.js';
import { requireKeys } from './http/authentication.js';
import { watchEndings } from './http/endings.js';
import { speakJson } from './http/json.js';
import { observeRequests } from './http/observation.js';
import { sendRefusal } from './http/refusals.js';
import { recordRoutes } from './http/route-table.js';
import { MAX_BODY_BYTES, REQUEST_TIMEOUT_MS } from './limits.js';
import { isForView, sendPage } from './routes/dashboard.js';

/** Scraped text must never run as a page of this origin. A route that serves a page of ours sets its own policy. */
const SAFE_HEADERS = {
  'content-security-policy': "default-src 'none'; frame-ancestors 'none'; sandbox",
  'x-content-type-options': 'nosniff',
  'cache-control': 'no-store',
};

export async function createApp(
  gannet: Gannet,
  log: FastifyBaseLogger,
  groups: readonly RouteGroup[],
): Promise<Api> {
  const api: Api = Fastify({
    loggerInstance: log,
    logController: new LogController({ disableRequestLogging: true, requestIdLogLabel: 'requestId' }),
    genReqId: requestIdOf,
    bodyLimit: MAX_BODY_BYTES,
    requestTimeout: REQUEST_TIMEOUT_MS,
    exposeHeadRoutes: false,
    return503OnClosing: false,
    routerOptions: { ignoreTrailingSlash: true, maxParamLength: 500 },
    frameworkErrors: sendRefusal,
  }).withTypeProvider();

  api.addHook('onRequest', async (request, reply) => {
    reply.headers({ ...SAFE_HEADERS, 'x-request-id': request.id });
  });
  recordRoutes(api);
  observeRequests(api);
  watchEndings(api);
  requireKeys(api, gannet);
  speakJson(api);
  api.setErrorHandler(sendRefusal);
  api.setNotFoundHandler((request, reply) => {
    if (isForView(api, request)) return sendPage(reply);
    throw noSuchRoute(api, request);
  });

  for (const group of groups) api.register(async (context: Api) => group(context, gannet));
  await api.ready();
  return api;
}

/** A caller's own id is kept, so that one id can follow a request through its systems and ours. */
function requestIdOf({ headers }: IncomingMessage): string {
  const given = String(headers['x-request-id'] ?? '');
  return /^[\w.:-]{1,100}$/.test(given) ? given : randomUUID();
}

function noSuchRoute(api: Api, { method, url }: FastifyRequest): GannetError {
  const path = url.replace(/\?.*/s, '').slice(0, 200);
  const asked = `${method} ${path}`;
  const nameOf = (route: { method: string; url: string }): string => `${route.method} ${route.url}`;
  const samePath = api.routeTable.find((route) => route.url === path);
  const closest = samePath ? nameOf(samePath) : nearest(asked, api.routeTable.map(nameOf));
  const remedy = closest ? `Did you mean ${closest}?` : 'The routes are listed at /docs.';
  return new GannetError('not_found', `There is no route ${asked}. ${remedy}`);
}
