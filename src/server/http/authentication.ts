import type { FastifyReply, FastifyRequest } from 'fastify';
import { authorize, type Credential } from '../../access/index.js';
import { GannetError } from '../../core/index.js';
import type { Gannet } from '../../gannet.js';
import type { Caller } from '../../jobs/index.js';
import type { Api } from '../api.js';

/** Checks the key before any of the body is read. A route that names no scope keeps the server from starting. */
export function requireKeys(api: Api, gannet: Gannet): void {
  api.decorateRequest('shownCredential', null);
  api.decorateRequest('credential', {
    getter(): Credential {
      if (!this.shownCredential) throw noKey();
      return this.shownCredential;
    },
  });
  api.decorateRequest('caller', {
    getter(): Caller {
      return this.credential.caller;
    },
  });
  api.decorateRequest('jobs', {
    getter() {
      return gannet.jobsOf(this.caller);
    },
  });

  api.addHook('onRoute', ({ method, url, config }) => {
    if (!config?.scope) throw new Error(`The route ${method} ${url} must name a scope in its config.`);
  });

  api.addHook('onRequest', async (request, reply) => {
    const { scope = 'public', passesRateLimit } = request.routeOptions.config;
    if (scope === 'public') return;
    const { rate, ...credential } = await authenticate(gannet, request, reply);
    const isExceeded = rate.isExceeded && !passesRateLimit;
    authorize({ ...credential, rate: { ...rate, isExceeded } }, scope === 'key' ? undefined : scope);
  });
}

/** A WebSocket can set no header but its protocol. */
export function keyOf({ headers }: FastifyRequest): string | undefined {
  return (
    String(headers['x-api-key'] ?? '') ||
    /^Bearer +(\S+)$/i.exec(headers.authorization ?? '')?.[1] ||
    headers['sec-websocket-protocol']
  );
}

export async function authenticate(
  gannet: Gannet,
  request: FastifyRequest,
  reply: FastifyReply,
): Promise<Credential> {
  const key = keyOf(request);
  if (!key) throw noKey();
  request.shownCredential = await gannet.access.identify(key);
  const { limit, remaining, resetInMs } = request.credential.rate;
  reply.headers({
    'x-ratelimit-limit': limit,
    'x-ratelimit-remaining': remaining,
    'x-ratelimit-reset': Math.ceil(resetInMs / 1000),
  });
  return request.credential;
}

function noKey(): GannetError {
  return new GannetError(
    'unauthorized',
    'This needs a key. Send it as x-api-key, or as Authorization: Bearer.',
  );
}
