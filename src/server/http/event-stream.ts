// Server-sent events.
import { once } from 'node:events';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { GannetError, messageOf } from '../../core/index.js';
import type { Gannet } from '../../gannet.js';
import type { Api } from '../api.js';
import { KEEP_ALIVE_MS, MAX_STREAMS_PER_CLIENT } from '../limits.js';

export type StreamEvent = { seq: number; type: string; data: unknown };

export const STREAM_NOTES = {
  produces: ['text/event-stream'],
  headerNotes: { 'Last-Event-ID': 'Carry on after the event with this id.' },
};

export function lastEventIdOf({ headers }: FastifyRequest): number | undefined {
  const text = String(headers['last-event-id'] ?? '');
  if (text === '') return undefined;
  if (/^\d{1,15}$/.test(text)) return Number(text);
  throw new GannetError(
    'invalid_request',
    'Last-Event-ID must be the id of an event of this stream, a whole number.',
  );
}

/** For a group whose routes are all streams. */
export function limitStreams(api: Api): void {
  const open = new Map<string, number>();
  api.addHook('preHandler', async ({ caller: { client }, ended }) => {
    const count = (change: number): unknown => open.set(client, (open.get(client) ?? 0) + change);
    ended.throwIfAborted();
    if ((open.get(client) ?? 0) >= MAX_STREAMS_PER_CLIENT) {
      const message = `The client has ${MAX_STREAMS_PER_CLIENT} streams open, which is the limit. Close some, or follow /v1/events.`;
      throw new GannetError('rate_limited', message, { details: { retryAfterMs: KEEP_ALIVE_MS } });
    }
    count(1);
    ended.addEventListener('abort', () => count(-1));
  });
}

type Source = {
  /** Tells a reader that leaves before the first event where to carry on. */
  startsAfter?: number;
  events(signal: AbortSignal): AsyncIterable<StreamEvent>;
};

/** Takes the next event only once the last has been sent, so a slow reader falls behind in the database. */
export async function sendEvents(
  gannet: Gannet,
  reply: FastifyReply,
  { startsAfter, events }: Source,
): Promise<void> {
  const { raw, request } = reply;
  const revoked = new AbortController();
  const signal = AbortSignal.any([request.ended, revoked.signal]);
  reply.hijack().headers({ 'content-type': 'text/event-stream; charset=utf-8', 'x-accel-buffering': 'no' });
  for (const [name, value = ''] of Object.entries(reply.getHeaders())) raw.setHeader(name, value);
  if (startsAfter !== undefined) raw.setHeader('last-event-id', startsAfter);
  raw.write(': connected\n\n');

  const keepAlive = async (): Promise<void> => {
    if (!raw.writableNeedDrain) raw.write(': ping\n\n');
    if ((await gannet.access.key(request.credential.key.id)).revokedAt) revoked.abort();
  };
  const report = (error: unknown): void =>
    request.log.error({ err: error }, `A stream failed: ${messageOf(error)}`);
  const timer = setInterval(() => keepAlive().catch(report), KEEP_ALIVE_MS);
  try {
    for await (const { seq, type, data } of events(signal)) {
      if (!raw.write(`id: ${seq}\nevent: ${type}\ndata: ${JSON.stringify(data)}\n\n`))
        await once(raw, 'drain', { signal });
    }
  } catch (error) {
    if (!signal.aborted) report(error);
  } finally {
    clearInterval(timer);
    raw.end();
  }
}
