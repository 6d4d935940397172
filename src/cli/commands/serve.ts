import { Command, Option } from 'commander';
import { setting } from '../../core/index.js';
import type { GannetOptions } from '../../index.js';
import type { Server } from '../../server/index.js';
import { DEFAULT_PORT, type ServerOptions } from '../../server/schema.js';
import { wholeNumber } from '../flags/values.js';
import { withExamples } from '../help.js';
import { runNode, type StartNode, withNodeFlags } from '../node.js';
import { print } from '../output/terminal.js';

type Flags = ServerOptions & { demo?: boolean };

const EXAMPLES = [
  'gannet serve --demo',
  'gannet serve --host 0.0.0.0 --port 8080',
  'GANNET_ALLOW_HOSTS=wiki.internal gannet serve',
];

export function serveCommand(): Command {
  const port = new Option('--port <n>', `0 takes any free one (default: ${DEFAULT_PORT})`);
  const command = new Command('serve')
    .description('Run the HTTP API and its workers')
    .addOption(port.env('PORT').argParser(wholeNumber))
    .option('--demo', 'also serve the demo site, and let the jobs of this process reach it')
    .option('--no-worker', 'only take and answer requests, and leave the jobs to "gannet worker"');
  return withExamples(withNodeFlags(command).action(run), EXAMPLES);
}

async function run({ demo: wantsDemo, ...flags }: Flags, command: Command): Promise<void> {
  if (!wantsDemo) return serve(flags, command);
  const { startDemo } = await import('../../demo/index.js');
  const { allowedHostsSetting } = await import('../../net/index.js');
  const demo = await startDemo();
  const allowHosts = [...allowedHostsSetting(), new URL(demo.url).host];
  await serve({ ...flags, demoUrl: demo.url }, command, { allowHosts }).finally(demo.close);
}

function serve(
  { port, host, worker, slots, demoUrl }: ServerOptions,
  command: Command,
  options?: GannetOptions,
): Promise<void> {
  const adminKey = setting('GANNET_API_KEY');
  const start: StartNode = async (gannet, log) => {
    const { startServer } = await import('../../server/index.js');
    const server = await startServer(gannet, { port, host, worker, slots, adminKey, demoUrl }, log);
    print(greeting(server, adminKey !== undefined, demoUrl));
    return server;
  };
  return runNode(command, start, options);
}

/** A key that the operator chose is never printed. */
function greeting({ url, firstKey }: Server, hasChosenKey: boolean, demoUrl?: string): string {
  const sample = demoUrl ? `${demoUrl}/guide` : 'https://example.com';
  const aboutKey = hasChosenKey
    ? 'The admin key is GANNET_API_KEY.'
    : 'Put a key in GANNET_API_KEY for the line below. "gannet keys create admin --scopes admin" makes one.';
  return [
    `Gannet is listening on ${url}`,
    firstKey ? `Open the dashboard, signed in: ${url}/#key=${firstKey}` : `The dashboard is at ${url}/`,
    `The API is described at ${url}/docs`,
    ...(demoUrl ? [`A site to try it on is at ${demoUrl}/`] : []),
    firstKey ? `Admin key, shown only this once: ${firstKey}` : aboutKey,
    '',
    `  curl ${url}/v1/scrape -H "x-api-key: ${firstKey ?? '$GANNET_API_KEY'}" -H 'content-type: application/json' -d '{"url":"${sample}"}'`,
  ].join('\n');
}
