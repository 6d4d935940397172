// What a group of routes is written against.
import type {
  FastifyBaseLogger,
  FastifyInstance,
  FastifyTypeProvider,
  RawReplyDefaultExpression,
  RawRequestDefaultExpression,
  RawServerDefault,
} from 'fastify';
import type { z } from 'zod';
import type { Credential } from '../access/index.js';
import type { Gannet } from '../gannet.js';
import type { Caller, Jobs } from '../jobs/index.js';
import type { Scope } from '../store/schema.js';

/** Handlers take what their zod schemas give, and must return what their response schemas describe. */
interface ZodTypes extends FastifyTypeProvider {
  validator: this['schema'] extends z.ZodType ? z.output<this['schema']> : unknown;
  serializer: this['schema'] extends z.ZodType ? z.input<this['schema']> : unknown;
}

export type Api = FastifyInstance<
  RawServerDefault,
  RawRequestDefaultExpression,
  RawReplyDefaultExpression,
  FastifyBaseLogger,
  ZodTypes
>;

/** Each group has a Fastify context of its own, so it may set its own error handler, hooks and parsers. */
export type RouteGroup = (api: Api, gannet: Gannet) => void | Promise<void>;

declare module 'fastify' {
  interface FastifyContextConfig {
    /** Every route must say. `key` takes any valid key, and `public` needs none. */
    scope?: Scope | 'key' | 'public';
    /** Its requests count towards the key's rate limit, but are never refused for it. */
    passesRateLimit?: boolean;
  }

  interface FastifySchema {
    /** A route with no summary is left out of the OpenAPI document. */
    summary?: string;
    description?: string;
    /** By default, it is made from the method and the path. */
    operationId?: string;
    /** The bodies of refusals by status, for a group with error shapes of its own. */
    refusals?: Record<string, z.ZodType>;
    tags?: string[];
    /** Describes a body that the engine checks, and that the handler so gets as it was sent. */
    engineBody?: z.ZodType;
    /** A body for the docs page to offer. */
    example?: object;
    /** Headers that the handler reads by itself, and what they mean. */
    headerNotes?: Record<string, string>;
    /** The media types of an answer that is not JSON. */
    produces?: string[];
  }

  interface FastifyRequest {
    /** Null on a public route. There, `credential`, `caller` and `jobs` throw `unauthorized`. */
    shownCredential: Credential | null;
    readonly credential: Credential;
    readonly caller: Caller;
    /** The caller's jobs. */
    readonly jobs: Jobs;
    /** Aborts when the caller has gone, or the server is stopping. */
    readonly ended: AbortSignal;
    /** The request's span, for the job that it starts. */
    traceparent: string | undefined;
  }
}
