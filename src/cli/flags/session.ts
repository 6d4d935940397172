import { statSync } from 'node:fs';
import type { Command } from 'commander';
import { GannetError, readTextOrSheet } from '../../core/index.js';
import type { ScrapeOptions } from '../../index.js';
import { given } from './values.js';

export type SessionFlags = Pick<ScrapeOptions, 'session'> & {
  cookies?: string;
  solveCaptcha?: boolean;
  handOver?: 'handler' | 'window';
};

export const COOKIES_HELP =
  'a cookies.txt, JSON or table file, - for standard input, or "name=value; other=value"';

export function addSessionFlags(command: Command): Command {
  return command
    .option('--cookies <file|text>', COOKIES_HELP)
    .option('--session <name>', 'use and update a saved session')
    .option('--solve-captcha', 'hand a challenge to GANNET_CHALLENGE_URL, or else to you in a window')
    .option('--hand-over <to>', 'the same, but only to the "handler" or only in a "window"');
}

export async function sessionOptionsOf({
  cookies,
  session,
  solveCaptcha,
  handOver,
}: SessionFlags): Promise<Pick<ScrapeOptions, 'cookies' | 'session' | 'solveCaptcha'>> {
  return given({ cookies: await cookiesOf(cookies), session, solveCaptcha: handOver ?? solveCaptcha });
}

/** A value is the cookies themselves, unless it names a file or could only be meant to. */
export async function cookiesOf(value: string | undefined): Promise<string | undefined> {
  if (value === undefined || (/[=\t{[]/.test(value) && !isFile(value))) return value;
  if (value === '-' || isFile(value) || /[\\/]|\.\w{2,5}$/.test(value.slice(-200)))
    return readTextOrSheet(value);
  // It may be a cookie's bare value, so it is not quoted.
  throw new GannetError(
    'invalid_request',
    `--cookies names no file, and holds no "=". Give ${COOKIES_HELP}.`,
  );
}

function isFile(value: string): boolean {
  return value.length < 255 && statSync(value, { throwIfNoEntry: false }) !== undefined;
}
