// What `serve` and `worker` have in common.
import { once } from 'node:events';
import { type Command, Option } from 'commander';
import type { Logger as Pino } from 'pino';
import type { Gannet, GannetOptions } from '../index.js';
import { DEFAULT_SLOTS } from '../server/schema.js';
import { proxiesOption } from './flags/proxy.js';
import { given, wholeNumber } from './flags/values.js';
import { withGannet } from './with-gannet.js';

export function withNodeFlags(command: Command): Command {
  return command
    .addOption(
      new Option('--host <address>', '0.0.0.0 lets other machines in (default: 127.0.0.1)').env(
        'GANNET_HOST',
      ),
    )
    .option('--slots <n>', `pages to work on at once (default: ${DEFAULT_SLOTS})`, wholeNumber)
    .option('--browsers <n>', 'the most browsers to run (default: 2)', wholeNumber)
    .addOption(proxiesOption());
}

export type StartNode = (gannet: Gannet, log: Pino) => Promise<{ close(): Promise<void> }>;

/** Starts a node, and closes it when the process is told to stop. */
export async function runNode(
  command: Command,
  start: StartNode,
  options: GannetOptions = {},
): Promise<void> {
  const { createLog, loggerOf } = await import('../server/index.js');
  const { verbose, browsers } = command.optsWithGlobals<{ verbose?: boolean; browsers?: number }>();
  const log = createLog(process.stderr, verbose ? 'debug' : undefined);
  await withGannet(
    command,
    async (gannet, signal) => {
      try {
        await gannet.connect({ signal });
      } catch (error) {
        if (signal.aborted) return;
        throw error;
      }
      const node = await start(gannet, log);
      if (!signal.aborted) await once(signal, 'abort');
      log.info('Stopping, and handing back the work under way.');
      await node.close();
    },
    { ...options, guarded: true, logger: loggerOf(log), browserPool: given({ size: browsers }) },
  );
}
