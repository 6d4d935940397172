import { readFile } from 'node:fs/promises';
import { z } from 'zod';
import { lazy, packageFile } from '../../core/index.js';
import type { Api } from '../api.js';
import { openApiOf } from '../http/openapi.js';

/** The build copies Swagger UI here. */
const SWAGGER_UI = packageFile('dist/swagger-ui/');

const FILE_TYPES = { 'swagger-ui-bundle.js': 'text/javascript', 'swagger-ui.css': 'text/css' };

const POLICY =
  "default-src 'self'; img-src 'self' data:; style-src 'self' 'unsafe-inline'; frame-ancestors 'none'";

const PAGE = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Gannet API</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="/docs/swagger-ui.css">
<main id="docs"></main>
<script src="/docs/swagger-ui-bundle.js"></script>
<script src="/docs/start.js"></script>
</html>
`;

const START = `SwaggerUIBundle({
  url: '/openapi.json',
  dom_id: '#docs',
  deepLinking: true,
  tryItOutEnabled: true,
  validatorUrl: null,
  defaultModelsExpandDepth: 0,
});
`;

const config = { scope: 'public' } as const;

export function docsRoutes(api: Api): void {
  const document = lazy(() => openApiOf(api.routeTable.filter(({ method }) => method !== 'HEAD')));
  api.get(
    '/openapi.json',
    {
      config,
      schema: {
        summary: 'Give this document',
        tags: ['Operations'],
        response: { 200: z.record(z.string(), z.unknown()) },
      },
    },
    async () => document(),
  );
  api.get('/docs', { config }, (_request, reply) =>
    reply.type('text/html; charset=utf-8').header('content-security-policy', POLICY).send(PAGE),
  );
  api.get('/docs/start.js', { config }, (_request, reply) => reply.type('text/javascript').send(START));
  for (const [name, type] of Object.entries(FILE_TYPES)) {
    api.get(`/docs/${name}`, { config }, async (_request, reply) =>
      reply
        .type(`${type}; charset=utf-8`)
        .header('cache-control', 'max-age=3600')
        .send(await readFile(new URL(name, SWAGGER_UI))),
    );
  }
}
