import { Command, Option } from 'commander';
import { setting } from '../../core/index.js';
import type { Server } from '../../server/index.js';
import { DEFAULT_PORT, type ServerOptions } from '../../server/schema.js';
import { wholeNumber } from '../flag-values.js';
import { runNode, withNodeFlags } from '../node.js';
import { print } from '../output.js';

export function serveCommand(): Command {
  const port = new Option('--port <n>', `0 takes any free one (default: ${DEFAULT_PORT})`);
  const serve = new Command('serve')
    .description('Run the HTTP API and its workers')
    .addOption(port.env('PORT').argParser(wholeNumber))
    .option('--no-worker', 'only take and answer requests, and leave the jobs to "gannet worker"');
  return withNodeFlags(serve).action(run);
}

function run({ port, host, worker, slots }: ServerOptions, command: Command): Promise<void> {
  const adminKey = setting('GANNET_API_KEY');
  return runNode(command, async (gannet, log) => {
    const { startServer } = await import('../../server/index.js');
    const server = await startServer(gannet, { port, host, worker, slots, adminKey }, log);
    print(greeting(server, adminKey !== undefined));
    return server;
  });
}

/** A key that the operator chose is never printed. */
function greeting({ url, firstKey }: Server, hasChosenKey: boolean): string {
  const aboutKey = hasChosenKey
    ? 'The admin key is GANNET_API_KEY.'
    : 'Put a key in GANNET_API_KEY for the line below. "gannet keys create admin --scopes admin" makes one.';
  return [
    `Gannet is listening on ${url}`,
    firstKey ? `Open the dashboard, signed in: ${url}/#key=${firstKey}` : `The dashboard is at ${url}/`,
    `The API is described at ${url}/docs`,
    firstKey ? `Admin key, shown only this once: ${firstKey}` : aboutKey,
    '',
    `  curl ${url}/v1/scrape -H "x-api-key: ${firstKey ?? '$GANNET_API_KEY'}" -H 'content-type: application/json' -d '{"url":"https://example.com"}'`,
  ].join('\n');
}
