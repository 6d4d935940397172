import { randomUUID } from 'node:crypto';
import { WebStandardStreamableHTTPServerTransport } from '@modelcontextprotocol/sdk/server/webStandardStreamableHttp.js';
import { CancelledNotificationSchema, isInitializeRequest } from '@modelcontextprotocol/sdk/types.js';
import { GannetError } from '../core/index.js';
import { cancelCall } from './cancellation.js';
import type { Host } from './host.js';
import { createServer } from './server.js';

const SESSION_HEADER = 'mcp-session-id';

/**
 * Answers one POST of the Streamable HTTP transport, and keeps nothing. The session's id is only a label
 * that the client sends back, so any process can take any request.
 */
export async function answerPost(host: Host, headers: Headers, message: unknown): Promise<Response> {
  // A batch would pass many calls as one request under the key's rate limit.
  if (Array.isArray(message))
    throw new GannetError('invalid_request', 'Batches are not taken. Send one message in each request.');
  const session = headers.get(SESSION_HEADER)?.slice(0, 100);
  const cancelled = CancelledNotificationSchema.safeParse(message).data?.params.requestId;
  if (session && cancelled !== undefined && host.allows('submit'))
    await cancelCall(host.jobs, session, cancelled);

  const transport = new WebStandardStreamableHTTPServerTransport();
  await createServer({ ...host, session }).connect(transport);
  const request = new Request('http://localhost/mcp', { method: 'POST', headers });
  const response = await transport.handleRequest(request, { parsedBody: message ?? null });
  if (isInitializeRequest(message)) response.headers.set(SESSION_HEADER, randomUUID());
  return response;
}
