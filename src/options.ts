// What the library's constructor and calls take.
import { z } from 'zod';
import { poolOptionsSchema } from './browser/schema.js';
import { challengeOptionsSchema, type LoginRequest } from './challenge/schema.js';
import { defaultDataDir, type Logger, silentLogger } from './core/index.js';
import type { ModelLesson } from './extract/schema.js';
import type { StepEvent } from './flow/index.js';
import type { LocalRunOptions } from './flow/schema.js';
import type { FlowRequest, GenerateRequest, ResearchRequest, RunOptions, Watching } from './jobs/index.js';
import type { BatchRequest, CrawlRequest, MapRequest } from './jobs/schema.js';
import { modelOptionsSchema } from './model/schema.js';
import { identitySchema, proxiesSchema } from './net/schema.js';
import type { ScrapeOptions } from './scrape/schema.js';

const LOG_LEVELS = ['debug', 'info', 'warn', 'error'] as const;

export const gannetOptionsSchema = z.strictObject({
  /** Where to report progress and warnings. By default, nowhere. */
  logger: z
    .custom<Logger>(
      (logger) => LOG_LEVELS.every((level) => typeof Object(logger)[level] === 'function'),
      'a logger needs the methods debug, info, warn and error, as console has.',
    )
    .default(silentLogger),
  /** Where jobs and the cache are kept. By default, `GANNET_DATA_DIR` or the platform's usual folder. */
  dataDir: z.string().min(1).default(defaultDataDir),
  /** A PostgreSQL database to keep everything in, in place of the data folder. By default, `GANNET_DATABASE_URL`. */
  databaseUrl: z.string().min(1).optional(),
  /** An S3-compatible bucket for sources, screenshots and exports. By default, `GANNET_S3_URL`. */
  s3Url: z.string().min(1).optional(),
  /** With PostgreSQL, a Redis to hold the queue. By default, `GANNET_REDIS_URL`; without one, PostgreSQL holds it. */
  redisUrl: z.string().min(1).optional(),
  /** Encrypts stored secrets. By default, `GANNET_SECRET`, or one that the data folder keeps. PostgreSQL needs it. */
  secret: z.string().min(1).optional(),
  /** How long an untouched job is kept; 0 is for ever. By default, `GANNET_RETENTION_DAYS` or 30. */
  retentionDays: z.number().min(0).optional(),
  /** The least time between two requests of a server's client to one public host. By default, `GANNET_MIN_DELAY_MS` or 250. */
  minDelayMs: z.int().min(0).optional(),
  browserPool: poolOptionsSchema.optional(),
  /** The language model. By default, the one that `GANNET_LLM_URL` and `GANNET_LLM_MODEL` name. */
  model: modelOptionsSchema.optional(),
  /** The pool that the `proxy` option draws on. By default, the list that `GANNET_PROXIES` names. */
  proxies: proxiesSchema.optional(),
  /** How to appear to sites, where a call does not say. By default, as Gannet. */
  identity: identitySchema.optional(),
  /** Whom `solveCaptcha` hands a challenge to. By default, the endpoint that `GANNET_CHALLENGE_URL` names. */
  challenges: challengeOptionsSchema.optional(),
  /** Private hosts that may be reached: each a host, host:port or CIDR range. By default, `GANNET_ALLOW_HOSTS`. */
  allowHosts: z.array(z.string()).optional(),
  /** Refuse private addresses even when a call names one. Set it if URLs come from strangers. */
  guarded: z.boolean().default(false),
});

export type GannetOptions = z.input<typeof gannetOptionsSchema>;

/** What every call takes beside its own options. */
export type Cancellable = { signal?: AbortSignal };

/** How to fetch the examples' pages. `baseDir` is where saved pages are sought; by default, the working folder. */
export type LearnOptions = Omit<ScrapeOptions, 'extract' | 'formats'> &
  Omit<ModelLesson, 'urls'> &
  Cancellable & { baseDir?: string };
export type CrawlOptions = Omit<CrawlRequest, 'url'> & RunOptions;
export type MapOptions = Omit<MapRequest, 'url'> & RunOptions;
export type BatchOptions = Omit<BatchRequest, 'urls'> & RunOptions;
export type RowsOptions = Omit<FlowRequest, 'flow' | 'rows'> & RunOptions;
export type GenerateOptions = Omit<GenerateRequest, 'url'> & Watching;
export type ResearchOptions = Omit<ResearchRequest, 'urls'> & Watching;

export type LoginOptions = LoginRequest &
  Cancellable & {
    /** Called once the window shows the page. */
    onOpen?(): void;
    /** Abort it to say that the sign-in is complete, as closing the window does. */
    done?: AbortSignal;
  };

export type FlowOptions = LocalRunOptions &
  Cancellable & {
    /** Files to upload, by the name that steps use for them. */
    uploads?: Record<string, Uint8Array>;
    /** Called as each step starts and ends. The run waits for it. */
    onStep?(event: StepEvent): void | Promise<void>;
  };
