import type { Changes } from './changes.js';
import type { Timers } from './timers.js';

/** `isBackground` marks polls, streams and beacons, which a page that shows its content is not waiting for. */
export type Call = { startedAt: number; isBackground: boolean };

export type Calls = {
  pending: Set<Call>;
  /** When a socket, an event stream or a worker was last opened. Content may come from one at any time. */
  channelOpenedAt: number | undefined;
  /** Forgets which calls were made, as after a click, which may rightly make the same ones again. */
  forget(): void;
};

/** Keeps track of the page's `fetch` and XMLHttpRequest calls. */
export function watchCalls(changes: Changes, timers: Timers): Calls {
  const BACKGROUND_WORDS =
    /(?:^|[^a-z])(?:(?:long)?poll(?:ing)?|stream|sse|subscribe|comet|socket|heartbeat|keepalive|ping|beacon|collect|analytics|telemetry|track(?:ing)?)(?![a-z])/i;
  const STREAM_TYPE = /event-stream|x-mixed-replace/i;
  const MAX_KINDS = 1000;
  /** For each kind of call that has ended: how much the page had grown by then. */
  const history = new Map<string, number>();
  const calls: Calls = { pending: new Set(), channelOpenedAt: undefined, forget: () => history.clear() };

  function track(isBackground: boolean, onEnd?: () => void): { call: Call; end(): void } {
    const call = { startedAt: performance.now(), isBackground };
    calls.pending.add(call);
    const end = (): void => {
      if (!calls.pending.delete(call)) return;
      onEnd?.();
      if (!call.isBackground) changes.touch();
    };
    return { call, end };
  }

  function begin(url: string, body: unknown): ReturnType<typeof track> {
    const callers = [...String(new Error().stack).matchAll(/at (?:async )?([\w$]{3,}) \(/g)].map(
      ([, name = '']) => name,
    );
    if (timers.callers.size < MAX_KINDS) for (const name of callers) timers.callers.add(name);
    changes.flush();
    const kind = `${url} ${typeof body === 'string' ? body.slice(0, 500) : ''}`.replace(/[\d.]+/g, '');
    const isFruitlessRepeat = history.get(kind) === changes.growth;
    const path = url.replace(/^\w+:\/\/[^/]*|\?.*/g, '');
    const isBackground =
      isFruitlessRepeat ||
      Boolean(timers.running?.repeats) ||
      BACKGROUND_WORDS.test(path) ||
      callers.some((name) => /^(?:long)?poll/i.test(name));
    return track(isBackground, () => {
      if (history.size >= MAX_KINDS) history.clear();
      history.set(kind, changes.growth);
    });
  }

  const backgroundResponses = new WeakSet<Response>();
  window.fetch = new Proxy(window.fetch, {
    apply(send, self, args) {
      const [target, options] = args;
      const { call, end } = begin(target instanceof Request ? target.url : String(target), options?.body);
      const answer: Promise<Response> = Reflect.apply(send, self, args);
      answer.then((response) => {
        if (call.isBackground) backgroundResponses.add(response);
        end();
      }, end);
      return answer;
    },
  });

  // A body counts only while the page waits for the whole of it. One that is read piece by piece is a stream.
  for (const name of ['json', 'text', 'arrayBuffer', 'blob'] as const) {
    const whole = new Proxy(Response.prototype[name], {
      apply(read, response) {
        const body: Promise<unknown> = Reflect.apply(read, response, []);
        const { end } = track(
          backgroundResponses.has(response) || STREAM_TYPE.test(response.headers.get('content-type')),
        );
        body.then(end, end);
        return body;
      },
    });
    Object.assign(Response.prototype, { [name]: whole });
  }
  ReadableStream.prototype.getReader = new Proxy(ReadableStream.prototype.getReader, {
    apply(getReader, stream, args) {
      calls.channelOpenedAt = performance.now();
      return Reflect.apply(getReader, stream, args);
    },
  });

  const urls = new WeakMap<XMLHttpRequest, string>();
  const { prototype } = XMLHttpRequest;
  prototype.open = new Proxy(prototype.open, {
    apply(open, request, args) {
      urls.set(request, String(args[1]));
      return Reflect.apply(open, request, args);
    },
  });
  prototype.send = new Proxy(prototype.send, {
    apply(send, request: XMLHttpRequest, args) {
      const { call, end } = begin(urls.get(request) ?? '', args[0]);
      request.addEventListener('readystatechange', () => {
        call.isBackground ||= STREAM_TYPE.test(request.getResponseHeader('content-type') ?? '');
        if (request.readyState === request.DONE) end();
      });
      try {
        return Reflect.apply(send, request, args);
      } catch (error) {
        end();
        throw error;
      }
    },
  });

  for (const name of ['WebSocket', 'EventSource', 'Worker'] as const) {
    const channel = new Proxy(window[name], {
      construct(target, args, derived) {
        calls.channelOpenedAt = performance.now();
        return Reflect.construct(target, args, derived);
      },
    });
    Object.assign(window, { [name]: channel });
  }
  return calls;
}
