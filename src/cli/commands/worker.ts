import { Command, Option } from 'commander';
import { setting } from '../../core/index.js';
import type { WorkerOptions } from '../../server/schema.js';
import { wholeNumber } from '../flags/values.js';
import { withExamples } from '../help.js';
import { runNode, withNodeFlags } from '../node.js';
import { print } from '../output/terminal.js';

const EXAMPLES = ['gannet worker', 'gannet worker --port 9100 --slots 128 --browsers 4'];

const NOT_IN_A_CLUSTER =
  'GANNET_DATABASE_URL is not set, so this worker sees only the jobs in its data folder, and keeps its own pace at each host. Set it to join a cluster.';

export function workerCommand(): Command {
  const port = new Option(
    '--port <n>',
    'answer /health and /metrics here; 0 takes any free one (default: none)',
  );
  const worker = new Command('worker')
    .description('Run the jobs that servers accept, send their webhooks and fire their schedules')
    .addOption(port.env('GANNET_WORKER_PORT').argParser(wholeNumber));
  return withExamples(withNodeFlags(worker).action(run), EXAMPLES);
}

function run({ port, host, slots }: WorkerOptions, command: Command): Promise<void> {
  return runNode(command, async (gannet, log) => {
    const { startWorker } = await import('../../server/index.js');
    if (!setting('GANNET_DATABASE_URL')) log.warn(NOT_IN_A_CLUSTER);
    const worker = await startWorker(gannet, { port, host, slots }, log);
    print(`Gannet is working on jobs${worker.url ? `, and answers probes on ${worker.url}` : ''}`);
    return worker;
  });
}
