import { Command } from 'commander';
import { readJsonFile } from '../../core/index.js';
import type { ResearchOptions } from '../../index.js';
import { type AccessFlags, accessOptionsOf, addAccessFlags } from '../flags/access.js';
import { type AgentFlags, addAgentFlags, agentOptionsOf, reportEnding } from '../flags/agent.js';
import { given, repeated, wholeNumber } from '../flags/values.js';
import { withExamples } from '../help.js';
import { printJson } from '../output/terminal.js';
import { withGannet } from '../with-gannet.js';

type Flags = AgentFlags &
  AccessFlags &
  Pick<ResearchOptions, 'prompt' | 'maxPages' | 'subdomains' | 'engine' | 'robots' | 'onlyFound'> & {
    schema: string;
    include?: string[];
    exclude?: string[];
    delay?: number;
  };

const EXAMPLES = [
  'gannet research https://acme.example --schema company.json',
  'gannet research https://acme.example https://docs.acme.example --schema plans.json --max-pages 20 --max-cost 0.25',
];

export function researchCommand(): Command {
  const command = new Command('research')
    .description('Fill one schema from many pages, following the links likeliest to help')
    .argument('<url...>', 'where to start; only links to these sites are followed')
    .requiredOption('--schema <file>', 'the JSON Schema to fill')
    .option('--prompt <text>', 'what the research is about')
    .option('--only-found', 'take only values that are on a page as such')
    .optionsGroup('Scope:')
    .option('--max-pages <n>', 'the most pages to visit (default: 10)', wholeNumber)
    .option('--include <regex>', 'follow only links that match; may be repeated', repeated)
    .option('--exclude <regex>', 'follow no link that matches; may be repeated', repeated)
    .option('--subdomains', 'follow links to subdomains too')
    .optionsGroup('Fetching:')
    .option('--engine <name>', 'auto (default), http or browser')
    .option('--delay <ms>', 'the least time between two requests to one host (default: 500)', wholeNumber)
    .option('--robots', 'obey robots.txt for the URLs that you name, too')
    .option('--no-robots', 'ignore robots.txt and nofollow, as on a site of your own');
  return withExamples(addAccessFlags(addAgentFlags(command)).action(research), EXAMPLES);
}

async function research(urls: string[], flags: Flags, command: Command): Promise<void> {
  const { prompt, onlyFound, maxPages, subdomains, engine, robots } = flags;
  const options = given({
    ...agentOptionsOf(flags),
    ...{ prompt, onlyFound, maxPages, subdomains, engine, robots },
    schema: (await readJsonFile(flags.schema)) as ResearchOptions['schema'],
    includePatterns: flags.include,
    excludePatterns: flags.exclude,
    ...(await accessOptionsOf(flags)),
    delayMs: flags.delay,
  });
  const result = await withGannet(command, (gannet, signal) => gannet.research(urls, { ...options, signal }));
  printJson(result);
  reportEnding(result);
}
