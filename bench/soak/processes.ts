// What Linux says of the server and its descendants.
import { readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { systemCodeOf } from '../../src/core/index.js';

const LISTENING = '0A';

export type Process = { pid: number; parent: number; startedAt: string; isZombie: boolean };

/** A process may end between being listed and being read or killed. */
function unlessGone<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (['ENOENT', 'ESRCH'].includes(systemCodeOf(error) ?? '')) return undefined;
    throw error;
  }
}

const read = (pid: number, file: string) =>
  unlessGone(() => readFileSync(`/proc/${pid}/${file}`, 'utf8')) ?? '';

function processOf(pid: number): Process | undefined {
  const fields = read(pid, 'stat').replace(/.*\) /s, '').split(' ');
  const startedAt = fields[19];
  return startedAt ? { pid, parent: Number(fields[1]), startedAt, isZombie: fields[0] === 'Z' } : undefined;
}

export function descendantsOf(root: number): Process[] {
  const all = readdirSync('/proc').flatMap((name) => (/^\d+$/.test(name) && processOf(Number(name))) || []);
  const below = (pid: number): Process[] =>
    all.filter(({ parent }) => parent === pid).flatMap((child) => [child, ...below(child.pid)]);
  return below(root);
}

/** Ids are used again, so the time of its start must match too. */
export function isRunning({ pid, startedAt }: Process) {
  const now = processOf(pid);
  return now?.startedAt === startedAt && !now.isZombie;
}

export function roleOf({ pid }: Process) {
  const command = read(pid, 'cmdline');
  if (command.includes('--type=')) return command.includes('--type=renderer') ? 'renderer' : 'other';
  return command.includes('--remote-debugging-pipe') ? 'browser' : 'other';
}

export function signal(target: Process, name: NodeJS.Signals) {
  if (isRunning(target)) unlessGone(() => process.kill(target.pid, name));
}

/** The proportional size, which counts a page that several processes share only once. */
export const bytesOf = ({ pid }: Process) =>
  Number(/^Pss:\s+(\d+)/m.exec(read(pid, 'smaps_rollup'))?.[1] ?? 0) * 1024;

export const descriptorsOf = (pid: number) => readdirSync(`/proc/${pid}/fd`).length;

/** How many ports the process listens on. Each browser tab has one, for its proxy. */
export function listenersOf(pid: number) {
  const open = readdirSync(`/proc/${pid}/fd`).map((fd) =>
    unlessGone(() => readlinkSync(`/proc/${pid}/fd/${fd}`)),
  );
  return read(pid, 'net/tcp')
    .split('\n')
    .map((line) => line.trim().split(/\s+/))
    .filter((fields) => fields[3] === LISTENING && open.includes(`socket:[${fields[9]}]`)).length;
}
