import { randomUUID } from 'node:crypto';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { Command, Option } from 'commander';
import { readJsonFile, readVariablesFile } from '../../core/index.js';
import type { FlowOptions, StepEvent } from '../../index.js';
import { type AccessFlags, accessOptionsOf, addAccessFlags } from '../flags/access.js';
import { addRowFlags, checkRowFlags, type RowFlags } from '../flags/rows.js';
import { given, repeated, wholeNumber } from '../flags/values.js';
import { withExamples } from '../help.js';
import { printJson, reportError, reportWarnings, say } from '../output/terminal.js';
import { withGannet } from '../with-gannet.js';

type Flags = Pick<FlowOptions, 'maxSteps' | 'debug' | 'trace'> & {
  vars?: string;
  check?: boolean;
  timeout?: number;
  human?: boolean;
  strict: boolean;
  outDir?: string;
  debugFolder?: string[];
} & RowFlags &
  AccessFlags;

const EXAMPLES = [
  'gannet run login.json --vars account.json',
  'gannet run quote.json --check',
  'gannet run quote.json --vars customer.json --debug all --out-dir debug',
  'gannet run quote.json --rows customers.csv --out quotes.csv',
];

export function runCommand(): Command {
  const command = new Command('run')
    .description('Run a browser flow or form instructions')
    .argument('<file>', 'a JSON file, or - for standard input')
    .option('--vars <file>', "a JSON object: a flow's variables, or a form's data")
    .option('--check', 'only check the file, with no browser and no network')
    .option('--timeout <ms>', "time allowed for the whole run (default: the file's, or 600000)", wholeNumber)
    .option(
      '--max-steps <n>',
      'steps that the run may carry out, loops included (default: 10000)',
      wholeNumber,
    )
    .option('--human', "type and move the pointer at a person's pace")
    .option('--no-strict', 'warn, and carry on, when a page of a form fails')
    .optionsGroup('Debugging:')
    .option('--out-dir <dir>', 'where screenshots, downloads and logs go (default: a new temporary folder)')
    .addOption(
      new Option('--debug <mode>', 'when to take screenshots; logs are kept too').choices([
        'none',
        'start',
        'end',
        'all',
      ]),
    )
    .option('--debug-folder <dir>', 'with --debug, keep a copy of this folder; may be repeated', repeated)
    .option('--trace <file>', 'write a Playwright trace, which records passwords');
  return withExamples(addAccessFlags(addRowFlags(command)).action(run), EXAMPLES);
}

async function run(file: string, flags: Flags, command: Command): Promise<void> {
  checkRowFlags(flags);
  const input = await readJsonFile(file);
  const variables = flags.vars === undefined ? undefined : await readVariablesFile(flags.vars);
  const options = { ...optionsOf(file, flags), ...(await accessOptionsOf(flags)) };
  if (flags.rows !== undefined) {
    const { runRows } = await import('../run-rows.js');
    return runRows({ flow: input, variables, options }, { ...flags, rows: flags.rows }, command);
  }
  if (flags.check) return check(file, input, variables, options);

  const onStep = process.stderr.isTTY ? showStep : undefined;
  const result = await withGannet(command, (gannet, signal) =>
    gannet.run(input, variables as Record<string, unknown> | undefined, { ...options, signal, onStep }),
  );
  printJson(result);
  reportWarnings(result.warnings);
  if (result.status === 'failed') reportError(result.error);
}

function optionsOf(file: string, flags: Flags): FlowOptions {
  return given({
    timeoutMs: flags.timeout,
    maxSteps: flags.maxSteps,
    humanPaced: flags.human,
    strict: flags.strict ? undefined : false,
    debug: flags.debug,
    debugFolders: flags.debugFolder,
    trace: flags.trace,
    flowDir: dirname(file),
    outputDir: flags.outDir,
    // It is made only if there is something to put in it.
    fallbackDir: join(tmpdir(), `gannet-run-${randomUUID()}`),
  });
}

async function check(file: string, input: unknown, variables: unknown, options: FlowOptions): Promise<void> {
  const { obstaclesOf, parseFlow } = await import('../../flow/index.js');
  reportWarnings(await obstaclesOf(parseFlow(input, variables, options), options));
  say(`${file} is valid.`);
}

function showStep({ status, path, type, name, durationMs }: StepEvent): void {
  if (status === 'completed') say(`${path} ${type}${name ? ` "${name}"` : ''} (${durationMs} ms)`);
}
