// Reads the server's event streams with `fetch`, since EventSource cannot send a key.
import { cancellation } from './errors.js';
import type { Cancellable, Transport } from './transport.js';

/** The server sends something every 15 s, so a stream that is silent for this long is dead. */
const SILENCE_MS = 45_000;

export type StreamOptions = Cancellable & {
  /** Start after the event with this `seq`. */
  after?: number;
};

type RawEvent = { seq: number; type: string; data: unknown };
type Reading = { hasSpoken: boolean; last?: RawEvent; fault?: unknown };

/** Reconnects where it left off, until the event `done` or until `isOver` says so after a clean end. */
export async function* followEvents<Event>(
  transport: Transport,
  path: string,
  { after, signal, ...query }: StreamOptions,
  isOver: () => Promise<boolean> = async () => false,
): AsyncGenerator<Event> {
  let last = after?.toString();
  for (let deadTries = 0, wasOver = false; ; wasOver = await isOver()) {
    const headers = last === undefined ? undefined : { 'last-event-id': last };
    const response = await transport.open('GET', path, { query, headers, signal });
    const reading = yield* readEvents<Event>(response);
    if (reading.last?.type === 'done') return;
    if (signal?.aborted) throw cancellation(signal);
    // Only a stream that was opened after the end, and had nothing, proves that nothing is left.
    if (wasOver && !reading.fault && !reading.last) return;
    last = reading.last?.seq.toString() ?? last ?? response.headers.get('last-event-id') ?? undefined;
    deadTries = reading.hasSpoken ? 0 : deadTries + 1;
    if (deadTries > transport.retries) throw transport.unreachable(reading.fault);
    await transport.backOff(deadTries + 1, signal);
  }
}

/** One connection's events, and then how it went. */
async function* readEvents<Event>(response: Response): AsyncGenerator<Event, Reading> {
  const reading: Reading = { hasSpoken: false };
  try {
    for await (const frame of framesOf(response)) {
      reading.hasSpoken = true;
      const event = eventOf(frame);
      if (!event) continue;
      reading.last = event;
      yield event as Event;
    }
    return reading;
  } catch (fault) {
    return { ...reading, fault };
  }
}

async function* framesOf({ body }: Response): AsyncGenerator<string> {
  if (!body) return;
  const reader = body.getReader();
  const decoder = new TextDecoder();
  let line = '';
  let frame = '';
  try {
    for (let chunk = await readSoon(reader); chunk; chunk = await readSoon(reader)) {
      const parts = decoder.decode(chunk, { stream: true }).split('\n');
      const rest = parts.pop();
      for (const part of parts) {
        const isBlank = line === '' && part === '';
        if (isBlank) yield frame;
        frame = isBlank ? '' : `${frame}${line}${part}\n`;
        line = '';
      }
      line += rest;
    }
  } finally {
    // Cancelling a stream that broke only reports the same error again.
    await Promise.allSettled([reader.cancel()]);
  }
}

async function readSoon(reader: ReadableStreamDefaultReader<Uint8Array>): Promise<Uint8Array | undefined> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const silence = new Promise<never>((_resolve, reject) => {
    timer = setTimeout(() => reject(new Error('The stream went silent.')), SILENCE_MS);
  });
  return (await Promise.race([reader.read(), silence]).finally(() => clearTimeout(timer))).value;
}

function eventOf(frame: string): RawEvent | undefined {
  const [, id, type, data] = /^id: (\d+)\nevent: (\S+)\ndata: (.*)/s.exec(frame) ?? [];
  return type && data ? { seq: Number(id), type, data: JSON.parse(data) } : undefined;
}
