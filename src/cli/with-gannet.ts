import type { Command } from 'commander';
import type { Gannet, GannetOptions } from '../index.js';
import { EXIT, verboseLogger } from './output/terminal.js';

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
  const { verbose, data, proxies } = command.optsWithGlobals<{
    verbose?: boolean;
    data?: string;
    proxies?: string;
  }>();
  const { Gannet } = await import('../index.js');
  const gannet = new Gannet({
    logger: verbose ? verboseLogger : undefined,
    dataDir: data,
    proxies,
    ...options,
  });
  const stopping = new AbortController();
  const stop = (): void => (stopping.signal.aborted ? process.exit(EXIT.interrupted) : stopping.abort());
  for (const name of STOP_SIGNALS) process.on(name, stop);
  try {
    // A list that cannot be read is a wrong call, and not the failure of every page.
    if (proxies !== undefined) await gannet.proxies.stats();
    return await work(gannet, stopping.signal);
  } finally {
    await gannet.close();
    for (const name of STOP_SIGNALS) process.off(name, stop);
  }
}
