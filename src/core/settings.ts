import { homedir } from 'node:os';
import { join } from 'node:path';

/** An environment variable, where a blank one counts as unset. */
export function setting(name: string): string | undefined {
  return process.env[name]?.trim() || undefined;
}

/** `GANNET_DATA_DIR`, or else the platform's usual place for an application's data. */
export function defaultDataDir(): string {
  return setting('GANNET_DATA_DIR') ?? join(platformDataDir(), 'gannet');
}

function platformDataDir(): string {
  if (process.platform === 'win32') return setting('LOCALAPPDATA') ?? join(homedir(), 'AppData', 'Local');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support');
  return setting('XDG_DATA_HOME') ?? join(homedir(), '.local', 'share');
}
