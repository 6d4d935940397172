import { once } from 'node:events';
import { Command } from 'commander';
import { setting } from '../../core/index.js';
import type { Server } from '../../server/index.js';
import { DEFAULT_PORT, DEFAULT_SLOTS, type ServerOptions } from '../../server/schema.js';
import { given, wholeNumber } from '../flag-values.js';
import { print } from '../output.js';
import { proxiesOption } from '../proxy-flags.js';
import { withGannet } from '../with-gannet.js';

type Flags = ServerOptions & { browsers?: number; proxies?: string };

export function serveCommand(): Command {
  const serve = new Command('serve').description('Run the HTTP API and its workers');
  return serve
    .addOption(
      serve
        .createOption('--port <n>', `0 takes any free one (default: ${DEFAULT_PORT})`)
        .env('PORT')
        .argParser(wholeNumber),
    )
    .addOption(
      serve
        .createOption('--host <address>', '0.0.0.0 lets other machines in (default: 127.0.0.1)')
        .env('GANNET_HOST'),
    )
    .option('--no-worker', 'only take and answer requests, and leave the jobs to other processes')
    .option('--slots <n>', `pages to work on at once (default: ${DEFAULT_SLOTS})`, wholeNumber)
    .option('--browsers <n>', 'the most browsers to run (default: 2)', wholeNumber)
    .addOption(proxiesOption())
    .action(run);
}

async function run({ browsers, proxies: _, ...flags }: Flags, command: Command): Promise<void> {
  const { createLog, loggerOf, startServer } = await import('../../server/index.js');
  const log = createLog(process.stderr, command.optsWithGlobals().verbose ? 'debug' : undefined);
  const adminKey = setting('GANNET_API_KEY');
  await withGannet(
    command,
    async (gannet, signal) => {
      const server = await startServer(gannet, { ...flags, adminKey }, log);
      print(greeting(server, adminKey !== undefined));
      if (!signal.aborted) await once(signal, 'abort');
      log.info('Stopping, and handing back the work under way.');
      await server.close();
    },
    { guarded: true, logger: loggerOf(log), browserPool: given({ size: browsers }) },
  );
}

/** A key that the operator chose is never printed. */
function greeting({ url, firstKey }: Server, hasChosenKey: boolean): string {
  const aboutKey = hasChosenKey
    ? 'The admin key is GANNET_API_KEY.'
    : 'Put a key in GANNET_API_KEY for the line below. "gannet keys create admin --scopes admin" makes one.';
  return [
    `Gannet is listening on ${url}`,
    `The API is described at ${url}/docs`,
    firstKey ? `Admin key, shown only this once: ${firstKey}` : aboutKey,
    '',
    `  curl ${url}/v1/scrape -H "x-api-key: ${firstKey ?? '$GANNET_API_KEY'}" -H 'content-type: application/json' -d '{"url":"https://example.com"}'`,
  ].join('\n');
}
