// Data goes to stdout, and everything else to stderr.
import type { ErrorInfo, LogFields, Logger, Warning } from '../../core/index.js';

export const EXIT = { ok: 0, failed: 1, wrongCall: 2, interrupted: 130 } as const;

/** A page's text must not be able to move a terminal's cursor or retitle its window. */
const printable = (text: string): string => text.replace(/[^\P{Cc}\n\t]/gu, '');

export function print(text: string): void {
  const shown = process.stdout.isTTY ? printable(text) : text;
  process.stdout.write(shown.endsWith('\n') ? shown : `${shown}\n`);
}

export function printJson(value: unknown): void {
  print(JSON.stringify(value, null, 2));
}

export function say(message: string): void {
  process.stderr.write(`${printable(message)}\n`);
}

export function reportWarnings(warnings: readonly Warning[]): void {
  for (const { code, message } of warnings) say(`warning (${code}): ${message}`);
}

/** Says what went wrong, and sets the exit code to match. */
export function reportError({ code, message }: ErrorInfo): void {
  say(`error (${code}): ${message}`);
  if (code === 'cancelled') process.exitCode = EXIT.interrupted;
  else process.exitCode = code === 'invalid_request' ? EXIT.wrongCall : EXIT.failed;
}

function log(message: string, fields: LogFields = {}): void {
  const details = Object.entries(fields).map(
    ([name, value]) => ` ${name}=${value instanceof Error ? value.stack : JSON.stringify(value)}`,
  );
  say(`[${(performance.now() / 1000).toFixed(3)}] ${message}${details.join('')}`);
}

export const verboseLogger: Logger = { debug: log, info: log, warn: log, error: log };
