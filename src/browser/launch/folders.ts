import { createHash } from 'node:crypto';
import { existsSync, readlinkSync } from 'node:fs';
import { readdir, rm } from 'node:fs/promises';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { lazy, systemCodeOf } from '../../core/index.js';

const PID_NAMESPACE = '/proc/self/ns/pid';

/** Containers may share a temporary folder, and a process id means something only in its own. */
const prefix = lazy(() => {
  const place = hostname() + (existsSync(PID_NAMESPACE) ? readlinkSync(PID_NAMESPACE) : '');
  return `gannet-${createHash('sha256').update(place).digest('hex').slice(0, 6)}-`;
});

/** Starts the name of a folder that lives no longer than this process. */
export function ownedPrefix(): string {
  return `${prefix()}${process.pid}-`;
}

/** Removes the folders in `parent` whose process has died. Those of other users cannot be, and stay. */
export async function sweepFolders(parent: string): Promise<void> {
  const orphans = (await readdir(parent)).filter(
    (name) => name.startsWith(prefix()) && hasEnded(Number.parseInt(name.slice(prefix().length), 10)),
  );
  await Promise.allSettled(orphans.map((name) => rm(join(parent, name), { recursive: true, force: true })));
}

function hasEnded(pid: number): boolean {
  try {
    process.kill(pid, 0);
    return false;
  } catch (error) {
    return systemCodeOf(error) === 'ESRCH';
  }
}
