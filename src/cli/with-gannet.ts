import type { Command } from 'commander';
import type { Gannet, GannetOptions } from '../index.js';
import { EXIT, verboseLogger } from './output.js';

const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/**
 * Runs a command's work with an engine, and closes it afterwards. The first Ctrl-C aborts `signal`, so
 * that the work can stop cleanly; a second ends the process at once.
 */
export async function withGannet<T>(
  command: Command,
  work: (gannet: Gannet, signal: AbortSignal) => Promise<T>,
  options: GannetOptions = {},
): Promise<T> {
  const { verbose, data } = command.optsWithGlobals<{ verbose?: boolean; data?: string }>();
  const { Gannet } = await import('../index.js');
  const gannet = new Gannet({ logger: verbose ? verboseLogger : undefined, dataDir: data, ...options });
  const stopping = new AbortController();
  const stop = (): void => (stopping.signal.aborted ? process.exit(EXIT.interrupted) : stopping.abort());
  for (const name of STOP_SIGNALS) process.on(name, stop);
  try {
    return await work(gannet, stopping.signal);
  } finally {
    await gannet.close();
    for (const name of STOP_SIGNALS) process.off(name, stop);
  }
}
