import { packageFile } from '../../core/index.js';
import type { Readers } from '../pages/readers.js';
import type * as thread from './thread.js';

type Work = typeof thread;

/** Threads run only built code. */
const THREAD_FILE = packageFile('dist/jobs/model/thread.js');

/** Calls a function of `thread.ts` on a conversion thread. */
export type Workshop = <Name extends keyof Work>(
  name: Name,
  input: Parameters<Work[Name]>[0],
) => Promise<Awaited<ReturnType<Work[Name]>>>;

export function workshopOf(readers: Readers, signal: AbortSignal): Workshop {
  return (name, input) => readers.run(input, { filename: THREAD_FILE.href, name, signal });
}
