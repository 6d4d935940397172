import { Command } from 'commander';
import { readVariablesFile } from '../../core/index.js';
import type { GenerateOptions } from '../../index.js';
import { type AccessFlags, accessOptionsOf, addAccessFlags } from '../flags/access.js';
import { type AgentFlags, addAgentFlags, agentOptionsOf, reportEnding } from '../flags/agent.js';
import { given, repeated, wholeNumber } from '../flags/values.js';
import { withExamples } from '../help.js';
import { printJson } from '../output/terminal.js';
import { withGannet } from '../with-gannet.js';

type Flags = AgentFlags &
  AccessFlags & {
    prompt: string;
    hint?: string[];
    vars?: string;
    maxIterations?: number;
    test: boolean;
    out?: string;
  };

const NOTE = `
Each draft is run on the site, and may submit its forms. --no-test only checks it.`;

const EXAMPLES = [
  'gannet generate https://shop.example --prompt "Search for kettles, and list names and prices" --out kettles.json',
  'gannet generate https://shop.example/login --prompt "Sign in and list my orders" --vars account.json',
];

export function generateCommand(): Command {
  const command = new Command('generate')
    .description('Have a model write a flow, and test it')
    .argument('<url>', 'the page on which the flow starts')
    .requiredOption('--prompt <text>', 'what the flow should do and read')
    .option('--hint <text>', 'something that you know of the site; may be repeated', repeated)
    .option('--vars <file>', 'a JSON object of values to type; the model is told only their names')
    .option('--max-iterations <n>', 'drafts to try (default: 3)', wholeNumber)
    .option('--no-test', 'check the flow without running it')
    .option('--out <file>', 'save the flow here, for gannet run');
  return withExamples(
    addAccessFlags(addAgentFlags(command)).addHelpText('after', NOTE).action(generate),
    EXAMPLES,
  );
}

async function generate(url: string, flags: Flags, command: Command): Promise<void> {
  const { prompt, hint: hints, maxIterations, test, out } = flags;
  const variables = flags.vars === undefined ? undefined : await readVariablesFile(flags.vars);
  const shared = { ...agentOptionsOf(flags), ...(await accessOptionsOf(flags)) };
  const options = given({ ...shared, prompt, hints, variables, maxIterations, test });
  const result = await withGannet(command, (gannet, signal) =>
    gannet.generate(url, { ...(options as GenerateOptions), signal }),
  );
  printJson(result);
  reportEnding(result);
  if (out === undefined || result.status === 'failed') return;
  const { saveFile } = await import('../output/discovery.js');
  await saveFile(out, `${JSON.stringify(result.flow, null, 2)}\n`);
}
