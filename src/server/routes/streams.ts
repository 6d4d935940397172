import { z } from 'zod';
import { GannetError } from '../../core/index.js';
import type { Gannet } from '../../gannet.js';
import type { Api } from '../api.js';
import { lastEventIdOf, limitStreams, STREAM_NOTES, sendEvents } from '../http/event-stream.js';
import { idParams } from '../shapes.js';

const config = { scope: 'read' } as const;
const notes = { tags: ['Events'], ...STREAM_NOTES };

export function streamRoutes(api: Api, gannet: Gannet): void {
  limitStreams(api);
  api.get(
    '/v1/jobs/:id/stream',
    {
      config,
      schema: {
        summary: "Follow a job's events, from its first",
        description:
          '`progress` has the counters, `page` a result, and `error` a failed URL with its error. `done` is always the last.',
        params: idParams,
        ...notes,
      },
    },
    async (request, reply) => {
      const { jobs, params } = request;
      const after = lastEventIdOf(request);
      await jobs.get(params.id);
      await sendEvents(gannet, reply, { events: (signal) => jobs.stream(params.id, { after, signal }) });
    },
  );

  api.get(
    '/v1/events',
    {
      config,
      schema: {
        summary: "Follow all of a client's jobs, from now on",
        description:
          '`job:progress`, `job:completed`, `job:failed` and `job:cancelled`, each with a `jobId`.',
        querystring: z.strictObject({
          client: z
            .string()
            .optional()
            .describe("For an admin: whose events. By default, the key's own client's."),
        }),
        ...notes,
      },
    },
    async (request, reply) => {
      const { caller, query } = request;
      const { client = caller.client } = query;
      if (client !== caller.client && !caller.isAdmin)
        throw new GannetError(
          'forbidden',
          "Only an admin key follows another client's events. Leave out `client`.",
        );
      const feed = await gannet.jobsOf({ client: (await gannet.access.client(client)).id }).feed();
      const after = Math.min(lastEventIdOf(request) ?? Infinity, feed.last);
      await sendEvents(gannet, reply, { startsAfter: after, events: (signal) => feed.follow(after, signal) });
    },
  );
}
