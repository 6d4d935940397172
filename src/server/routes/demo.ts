import { z } from 'zod';
import type { RouteGroup } from '../api.js';

export function demoRoutes(url: string | undefined): RouteGroup {
  return (api) => {
    api.get(
      '/v1/demo',
      {
        config: { scope: 'key' },
        schema: {
          summary: 'Give the address of the demo site, or null if this server runs none',
          tags: ['Operations'],
          response: { 200: z.object({ url: z.string().nullable() }) },
        },
      },
      async () => ({ url: url ?? null }),
    );
  };
}
