import { Command } from 'commander';
import { DEMO_PORT } from '../../demo/schema.js';
import { wholeNumber } from '../flags/values.js';
import { withExamples } from '../help.js';
import { print } from '../output/terminal.js';

const EXAMPLES = ['gannet demo', 'gannet demo --port 0'];

export function demoCommand(): Command {
  const command = new Command('demo')
    .description('Serve a small site on this machine, to try the other commands on')
    .option('--port <n>', `0 takes any free one (default: ${DEMO_PORT})`, wholeNumber)
    .action(run);
  return withExamples(command, EXAMPLES);
}

async function run({ port }: { port?: number }): Promise<void> {
  const { url } = await (await import('../../demo/index.js')).startDemo(port);
  print(`The demo site is at ${url} until you press Ctrl-C. In another terminal, try:

  gannet scrape ${url}/guide
  gannet scrape ${url}/shop --preset records
  gannet crawl ${url} --out site/
  gannet reviews ${url}/cafe --classify`);
}
