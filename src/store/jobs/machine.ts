import { existsSync, readFileSync, readlinkSync } from 'node:fs';
import { hostname } from 'node:os';
import { lazy, systemCodeOf } from '../../core/index.js';

const BOOT_ID = '/proc/sys/kernel/random/boot_id';
const PID_NAMESPACE = '/proc/self/ns/pid';

const hasProc = lazy(() => existsSync(BOOT_ID) && existsSync(PID_NAMESPACE));

/** The same for two processes only if they see each other's process ids, which containers do not. */
export const thisMachine = lazy((): string =>
  hasProc()
    ? `${hostname()} ${readFileSync(BOOT_ID, 'utf8').trim()} ${readlinkSync(PID_NAMESPACE)}`
    : hostname(),
);

export function isProcessAlive(pid: number): boolean {
  try {
    process.kill(pid, 0);
    // A killed process still answers until its parent has collected it.
    return !(hasProc() && /\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8')));
  } catch (error) {
    return systemCodeOf(error) !== 'ESRCH';
  }
}
