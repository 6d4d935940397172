import { execFile } from 'node:child_process';
import { delimiter, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

export const REPOSITORY = fileURLToPath(new URL('../..', import.meta.url));

const COMMAND_TIMEOUT_MS = 20 * 60_000;

/** A folder to run commands in, with none of this repository's tools or settings at hand. */
export function projectIn(folder: string) {
  const path = (...parts: string[]) => join(folder, ...parts);
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(GANNET_(?!BROWSER$)|NODE_PATH$|npm_(package|lifecycle|config_local_prefix))/.test(name),
  );
  const system = process.env.PATH?.split(delimiter).filter((dir) => !dir.endsWith('.bin')) ?? [];
  const env = {
    ...Object.fromEntries(inherited),
    PATH: [path('node_modules/.bin'), dirname(process.execPath), ...system].join(delimiter),
    GANNET_DATA_DIR: path('data'),
  };
  /** Rejects, with all that it printed, if the command fails. */
  const run = (command: string, args: string[], more: Record<string, string> = {}) =>
    promisify(execFile)(command, args, {
      cwd: folder,
      env: { ...env, ...more },
      timeout: COMMAND_TIMEOUT_MS,
    });
  return { path, run };
}

export type Project = ReturnType<typeof projectIn>;
