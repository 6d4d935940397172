import type { Page } from 'playwright-core';
import { z } from 'zod';
import type { Cookie } from '../net/index.js';
import { accessShape, cookiesSchema, sessionNameSchema } from '../net/schema.js';
import { DEFAULT_LOGIN_TIMEOUT_MS } from './limits.js';

export const loginOptionsSchema = z.strictObject({
  headers: accessShape.headers,
  proxy: accessShape.proxy,
  identity: accessShape.identity,
  session: sessionNameSchema,
  /** Finish when this selector matches, without waiting for the window to be closed. */
  waitFor: z.string().trim().min(1).max(2000).optional(),
  timeoutMs: z.int().min(1).default(DEFAULT_LOGIN_TIMEOUT_MS),
});

export const answerSchema = z.strictObject({
  cookies: cookiesSchema.optional(),
  fields: z.record(z.string(), z.string()).optional(),
  submit: z.boolean().optional(),
});

/** What a handler is told. An endpoint gets it as JSON. */
export type Challenge = {
  kind: 'interstitial' | 'captcha';
  url: string;
  html: string;
  /** Only those of this URL's host. */
  cookies: Cookie[];
  userAgent?: string;
  /** The widget that a step named. */
  selector?: string;
  /** A PNG in base64, where a browser shows the challenge. */
  screenshot?: string;
};

/** `cookies` join the jar. `fields` are written into the page by name, and `submit` sends their form. */
export type ChallengeAnswer = z.input<typeof answerSchema>;

/** A function may also act on `page` itself, and answer nothing. */
export type ChallengeHandler = (
  challenge: Challenge & { page?: Page; signal: AbortSignal },
) => ChallengeAnswer | undefined | Promise<ChallengeAnswer | undefined> | Promise<void>;

export const challengeOptionsSchema = z.strictObject({
  /** A function, or the URL of an endpoint. By default, `GANNET_CHALLENGE_URL`. */
  handler: z
    .union(
      [z.custom<ChallengeHandler>((value) => typeof value === 'function'), z.url({ protocol: /^https?$/ })],
      {
        error: 'give a function, or an http or https URL.',
      },
    )
    .optional(),
  /** Sent to the endpoint as a bearer token. By default, `GANNET_CHALLENGE_KEY`. */
  key: z.string().min(1).optional(),
});

export type ChallengeOptions = z.output<typeof challengeOptionsSchema>;
export type LoginSettings = z.output<typeof loginOptionsSchema>;
export type LoginRequest = z.input<typeof loginOptionsSchema>;
