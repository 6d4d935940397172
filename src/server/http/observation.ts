// A log line, a span and a measurement for each request.
import { context, propagation, type Span, SpanKind, SpanStatusCode, trace } from '@opentelemetry/api';
import { Histogram, Registry } from 'prom-client';
import { VERSION } from '../../core/index.js';
import type { Api } from '../api.js';

declare module 'fastify' {
  interface FastifyInstance {
    /** What `/metrics` reports. A group may add to it. */
    metrics: Registry;
  }
}

const tracer = trace.getTracer('gannet', VERSION);

export function observeRequests(api: Api): void {
  api.decorate('metrics', new Registry());
  api.decorateRequest('traceparent');
  const durations = new Histogram({
    name: 'gannet_http_request_duration_seconds',
    help: 'How long requests took to answer.',
    labelNames: ['method', 'route', 'status'],
    buckets: [0.005, 0.025, 0.1, 0.2, 0.5, 1, 2.5, 10, 30],
    registers: [api.metrics],
  });

  api.addHook('onRequest', async (request, reply) => {
    const startedAt = performance.now();
    const { method, id } = request;
    const route = request.routeOptions.url ?? 'unknown';
    const span = tracer.startSpan(
      `${method} ${route}`,
      {
        kind: SpanKind.SERVER,
        attributes: { 'http.request.method': method, 'http.route': route, 'gannet.request_id': id },
      },
      propagation.extract(context.active(), request.headers),
    );
    request.traceparent = traceparentOf(span);
    // Unlike `onResponse`, this also comes for a caller that hung up.
    reply.raw.once('close', () => {
      const durationMs = performance.now() - startedAt;
      const { statusCode: status } = reply;
      durations.observe({ method, route, status }, durationMs / 1000);
      span.setAttribute('http.response.status_code', status);
      if (status >= 500) span.setStatus({ code: SpanStatusCode.ERROR });
      span.end();
      const { client, id: keyId } = request.shownCredential?.key ?? {};
      // The query is left out, as a filter may hold a secret.
      const path = request.url.replace(/\?.*/s, '');
      const isRoutine = status < 400 && /^\/(?:health|metrics)/.test(route);
      request.log[isRoutine ? 'debug' : 'info'](
        { method, path, status, durationMs: Math.round(durationMs), client, keyId },
        'Answered.',
      );
    });
  });
}

function traceparentOf(span: Span): string | undefined {
  const ids = span.spanContext();
  return trace.isSpanContextValid(ids) ? `00-${ids.traceId}-${ids.spanId}-0${ids.traceFlags & 1}` : undefined;
}
