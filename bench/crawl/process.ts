import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';

const SAMPLE_MS = 100;

export type Sample = { seconds: number; pages: number; memoryMb: number; bytes: number };
export type Run = { seconds: number; pages: number; peakMb: number; samples: Sample[] };

type Options = { mustHold?: string; env?: Record<string, string>; bytesServed?: () => number };

/**
 * Runs a crawler that prints JSON Lines, with a new data folder. A page counts if it has Markdown that
 * holds `mustHold`. Memory is the resident size of the Node process with its threads, on Linux.
 */
export async function measure(
  args: string[],
  { mustHold = '', env, bytesServed }: Options = {},
): Promise<Run> {
  const folder = mkdtempSync(join(tmpdir(), 'gannet-bench-'));
  const startedAt = performance.now();
  const elapsed = () => (performance.now() - startedAt) / 1000;
  const child = spawn(process.execPath, args, {
    env: { ...process.env, GANNET_DATA_DIR: folder, CRAWLEE_STORAGE_DIR: folder, ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
  });

  // The pages are counted now and parsed later, which leaves the processor to the crawler.
  const chunks: Buffer[] = [];
  let lines = 0;
  child.stdout.on('data', (chunk: Buffer) => {
    chunks.push(chunk);
    for (let at = chunk.indexOf(10); at >= 0; at = chunk.indexOf(10, at + 1)) lines++;
  });
  const samples: Sample[] = [];
  let peakMb = 0;
  const timer = setInterval(() => {
    const path = `/proc/${child.pid}/status`;
    const status = existsSync(path) ? readFileSync(path, 'utf8') : '';
    const megabytes = (name: string) => (Number(status.match(`${name}:\\s+(\\d+)`)?.[1] ?? 0) * 1024) / 1e6;
    peakMb = Math.max(peakMb, megabytes('VmHWM'));
    const memoryMb = megabytes('VmRSS');
    if (memoryMb > 0)
      samples.push({ seconds: elapsed(), pages: lines, memoryMb, bytes: bytesServed?.() ?? 0 });
  }, SAMPLE_MS);

  const [messages, [code]] = await Promise.all([text(child.stderr), once(child, 'close')]);
  const seconds = elapsed();
  clearInterval(timer);
  rmSync(folder, { recursive: true, force: true });
  if (code !== 0) throw new Error(`${args.join(' ')} exited with ${code}:\n${messages}`);
  const pages = String(Buffer.concat(chunks))
    .split('\n')
    .filter((line) => line !== '' && JSON.parse(line).markdown?.includes(mustHold)).length;
  return { seconds, pages, peakMb, samples };
}
