import { homedir } from 'node:os';
import { join } from 'node:path';
import type { GannetError } from './errors.js';
import { invalidInput } from './input.js';

/** An environment variable, where a blank one counts as unset. */
export function setting(name: string): string | undefined {
  return process.env[name]?.trim() || undefined;
}

export function wholeNumberSetting(name: string, least: number, most: number): number | undefined {
  const given = setting(name);
  if (given === undefined) return undefined;
  const value = Number(given);
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  const unit = name.endsWith('_MS') ? ' of milliseconds' : '';
  throw invalidSetting(name, `give a whole number${unit} from ${least} to ${most}.`);
}

export function invalidSetting(name: string, message: string): GannetError {
  return invalidInput(name, [{ path: '', message }]);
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
