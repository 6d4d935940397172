// The WebSocket at a job's status path.
import type { FastifyReply, FastifyRequest } from 'fastify';
import { type WebSocket, WebSocketServer } from 'ws';
import { GannetError, messageOf } from '../../core/index.js';
import type { Gannet } from '../../gannet.js';
import { documentOf } from './document.js';
import { WATCH_PULSE_MS } from './limits.js';
import { documentsOf, hasEnded, statusOf } from './status.js';
import { type ViewedJob, viewed } from './view.js';

/** A watcher has nothing to say. */
const handshakes = new WebSocketServer({ noServer: true, clientTracking: false, maxPayload: 1024 });

export const isUpgrade = ({ method, headers }: FastifyRequest): boolean =>
  method === 'GET' && headers.upgrade?.toLowerCase() === 'websocket';

/** Sends each document once, from the first. Where it closes before the end, the SDK carries on by polling. */
export function watch(gannet: Gannet, job: ViewedJob, reply: FastifyReply): void {
  const { request } = reply;
  accept(reply, async (socket) => {
    const stop = new AbortController();
    const signal = AbortSignal.any([request.ended, stop.signal]);
    const giveUp = (error: unknown): void => {
      if (!signal.aborted && socket.readyState === socket.OPEN)
        request.log.warn({ err: error }, `A watcher was closed: ${messageOf(error)}`);
      stop.abort();
    };
    const timer = setInterval(() => pulse(gannet, request, job, socket).catch(giveUp), WATCH_PULSE_MS);
    await relay(gannet, request, job, socket, signal).catch(giveUp);
    clearInterval(timer);
    socket.close(1000);
  });
}

async function relay(
  gannet: Gannet,
  { jobs }: FastifyRequest,
  job: ViewedJob,
  socket: WebSocket,
  signal: AbortSignal,
): Promise<void> {
  if (!hasEnded(job)) await send(socket, { type: 'catchup', data: { ...statusOf(job), data: [] } });
  for await (const { type, seq, data: result } of jobs.stream(job.id, { signal })) {
    if (type === 'page')
      await send(socket, { type: 'document', data: await documentOf(gannet, job, { seq, result }) });
  }
  signal.throwIfAborted();
  const ended = viewed(await jobs.get(job.id), job.kind);
  const { data, after } = await documentsOf(gannet, jobs, ended, {});
  // The last message holds every document. Those that do not fit in one are left to polling, which pages.
  if (after !== undefined) return;
  // The SDK reads every `done` as a success.
  await send(socket, {
    type: ended.status === 'completed' ? 'done' : 'catchup',
    data: { ...statusOf(ended), data },
  });
}

/** The SDK looks at its own time-out only when a message of another type than its four arrives. */
async function pulse(
  gannet: Gannet,
  { jobs, credential }: FastifyRequest,
  { id, kind }: ViewedJob,
  socket: WebSocket,
): Promise<void> {
  if ((await gannet.access.key(credential.key.id)).revokedAt)
    throw new GannetError('unauthorized', 'Its key was revoked.');
  const job = viewed(await jobs.get(id), kind);
  if (!hasEnded(job) && socket.bufferedAmount === 0)
    await send(socket, { type: 'progress', data: statusOf(job) });
}

/** A refused handshake would tell the SDK no cause, and on some versions of Node it crashes the client. */
export function refuseOnSocket(reply: FastifyReply, error: string): void {
  accept(reply, (socket) => {
    socket.send(JSON.stringify({ type: 'error', error }));
    socket.send(JSON.stringify({ type: 'catchup', data: { success: false, status: 'failed', error } }));
    socket.close(1000);
  });
}

/**
 * Takes the connection from a request that has passed the hooks of any other. A listener for the server's
 * `upgrade` event would skip those, and would also catch the clients that offer HTTP/2 with every request.
 */
function accept(reply: FastifyReply, use: (socket: WebSocket) => void): void {
  const { raw, log } = reply.hijack().request;
  raw.socket.removeAllListeners('data');
  handshakes.handleUpgrade(raw, raw.socket, Buffer.alloc(0), (socket) => {
    socket.on('error', (error) => log.debug({ err: error }, 'A watcher broke the protocol.'));
    use(socket);
  });
}

/** Resolves once it is sent, so a slow reader falls behind in the database. */
function send(socket: WebSocket, message: object): Promise<void> {
  return new Promise((resolve, reject) =>
    socket.send(JSON.stringify(message), (error) => (error ? reject(error) : resolve())),
  );
}
