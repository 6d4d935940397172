import { GannetError } from '../../core/index.js';
import type { Api } from '../api.js';
import { CLOSE_GRACE_MS } from '../limits.js';

const GONE = new GannetError('cancelled', 'The caller has hung up.');

/** Gives each request its `ended` signal, and sees to it that no connection keeps the server from closing. */
export function watchEndings(api: Api): void {
  const open = new Map<object, AbortController>();
  let isStopping = false;

  api.decorateRequest('ended', {
    getter() {
      return open.get(this)?.signal ?? AbortSignal.abort(GONE);
    },
  });
  api.addHook('onRequest', async (request, reply) => {
    if (isStopping) throw stopping();
    const ending = new AbortController();
    open.set(request, ending);
    reply.raw.once('close', () => {
      open.delete(request);
      ending.abort(GONE);
      if (isStopping) api.server.closeIdleConnections();
    });
  });
  api.addHook('preClose', async () => {
    isStopping = true;
    for (const ending of open.values()) ending.abort(stopping());
    setTimeout(() => api.server.closeAllConnections(), CLOSE_GRACE_MS).unref();
  });
}

function stopping(): GannetError {
  return new GannetError(
    'cancelled',
    'The server is stopping, and loses no job that it accepted. Try again shortly.',
    {
      retryable: true,
      details: { retryAfterMs: 1000 },
    },
  );
}
