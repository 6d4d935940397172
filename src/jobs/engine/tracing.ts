// Spans cost nothing, and go nowhere, until the program registers an OpenTelemetry SDK.
import { type Attributes, ROOT_CONTEXT, type Span, SpanStatusCode, trace } from '@opentelemetry/api';
import { GannetError, VERSION } from '../../core/index.js';
import type { TaskEnd } from './job-type.js';

const tracer = trace.getTracer('gannet', VERSION);

/** Runs a task in a span, under that of the request which submitted its job, on whichever machine that was. */
export function traceTask(
  { name, traceparent, attributes }: { name: string; traceparent: string | null; attributes: Attributes },
  run: () => Promise<TaskEnd>,
): Promise<TaskEnd> {
  const [, traceId, spanId, flags] = traceparent?.split('-') ?? [];
  const parent =
    traceId && spanId
      ? trace.setSpanContext(ROOT_CONTEXT, { traceId, spanId, traceFlags: Number(flags), isRemote: true })
      : ROOT_CONTEXT;
  return tracer.startActiveSpan(name, { attributes }, parent, async (span) => {
    try {
      const end = await run();
      span.setAttribute('gannet.outcome', end.outcome.status);
      if (end.outcome.status === 'failed') fail(span, end.outcome.error.code);
      return end;
    } catch (error) {
      fail(span, GannetError.from(error).code);
      throw error;
    } finally {
      span.end();
    }
  });
}

function fail(span: Span, code: string): void {
  span.setAttribute('error.type', code).setStatus({ code: SpanStatusCode.ERROR });
}
