import type { FastifyRequest } from 'fastify';
import type { Api } from '../api.js';
import { disclosable } from '../http/refusals.js';
import { MAX_UPLOAD_BODY_BYTES } from '../limits.js';

/** Each tool checks the scopes that it needs. */
const config = { scope: 'key' } as const;

const PROTOCOL_HEADERS = ['accept', 'content-type', 'mcp-protocol-version', 'mcp-session-id'];

export function mcpRoutes(api: Api): void {
  api.post('/mcp', { config, bodyLimit: MAX_UPLOAD_BODY_BYTES }, async (request) => {
    const { answerPost } = await import('../../mcp/index.js');
    const { jobs, credential, ended, id: requestId, traceparent } = request;
    return answerPost(
      {
        jobs,
        ended,
        start: (type, body) => jobs.submit(type, body, { requestId, traceparent }),
        allows: (scope) => credential.caller.isAdmin || credential.key.scopes.includes(scope),
        explain: (error) => disclosable(error, request),
      },
      headersOf(request),
      request.body,
    );
  });

  // There is no standing stream to open and no session to end, which the protocol has a server say with 405.
  for (const method of ['GET', 'DELETE'] as const) {
    api.route({
      method,
      url: '/mcp',
      config,
      handler: (request, reply) => {
        const error = {
          code: 'invalid_request',
          message: 'Send MCP messages by POST.',
          requestId: request.id,
        };
        return reply.code(405).header('allow', 'POST').send({ error });
      },
    });
  }
}

function headersOf({ headers }: FastifyRequest): Headers {
  return new Headers(PROTOCOL_HEADERS.flatMap((name) => (headers[name] ? [[name, `${headers[name]}`]] : [])));
}
