import { GannetError } from '../../core/index.js';
import type { Gannet } from '../../gannet.js';
import type { Api } from '../api.js';
import { analyticsRoutes } from './analytics.js';
import { codeRoutes, questionRoutes } from './codes.js';
import { sendError } from './errors.js';
import { healthRoute } from './health.js';
import { issueRoutes } from './issues.js';
import { CLIENT_HEADER, type DeskOf } from './operation.js';
import { reviewRoutes } from './reviews.js';
import { spanRoutes } from './spans.js';

/** The API of the Universal Review Taxonomy at `/urt/v1`, translated onto each client's review desk. */
export async function urtRoutes(root: Api, gannet: Gannet): Promise<void> {
  // A code list or routing table that is at fault should stop the start, and not the first request.
  await gannet.urt();
  const deskOf: DeskOf = ({ caller, credential, headers }) => {
    const asked = clientIn(String(headers[CLIENT_HEADER] ?? '')) || caller.client;
    if (asked === caller.client || caller.isAdmin)
      return gannet.urt({ client: asked, actor: credential.key.id });
    throw new GannetError(
      'forbidden',
      `Only an admin key may name another client. Leave out ${CLIENT_HEADER}.`,
    );
  };
  root.register(
    async (api: Api) => {
      api.setErrorHandler(sendError);
      api.setNotFoundHandler(() => {
        throw new GannetError('not_found', 'The URT API has no such route. The routes are listed at /docs.');
      });
      api.addHook('onSend', async ({ shownCredential }, reply) => {
        // Here it is a time, and on the other routes a wait.
        if (shownCredential)
          reply.header('x-ratelimit-reset', Math.ceil((Date.now() + shownCredential.rate.resetInMs) / 1000));
      });
      for (const group of [
        reviewRoutes,
        spanRoutes,
        issueRoutes,
        codeRoutes,
        questionRoutes,
        analyticsRoutes,
      ])
        group(api, deskOf);
      healthRoute(api, gannet);
    },
    { prefix: '/urt/v1' },
  );
}

/** A header cannot hold every letter that a client's name can, so it may be escaped as in a URL. */
function clientIn(header: string): string {
  return new URLSearchParams(`client=${header}`).get('client')?.replaceAll('\0', '') ?? '';
}
