import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';

export const BIN = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));

type Options = { env?: Record<string, string>; cwd?: string; input?: string };

/** Starts the built CLI. `ended` gives its exit code and all that it printed. */
export function startCli(args: string[], { env, cwd, input }: Options = {}) {
  const child = spawn(process.execPath, [BIN, ...args], { env: { ...process.env, ...env }, cwd });
  child.stdin.end(input);
  const ended = Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')]).then(
    ([stdout, stderr, [code]]) => ({ code: code as number | null, stdout, stderr }),
  );
  return { child, ended };
}

export const cli = (args: string[], options?: Options) => startCli(args, options).ended;
