import { Command } from 'commander';
import type { CaseResult } from '../../scrape/index.js';
import { wholeNumber } from '../flags/values.js';
import { withExamples } from '../help.js';
import { EXIT, print, printJson } from '../output/terminal.js';
import { describeUsage } from '../output/usage-text.js';

type Flags = { model?: string; timeout: number; json?: boolean };

const MAX_FAULTS_SHOWN = 3;

const EXAMPLES = ['GANNET_LLM_URL=http://localhost:11434/v1 GANNET_LLM_MODEL=qwen3 gannet check-model'];

export function checkModelCommand(): Command {
  const command = new Command('check-model')
    .description('Try your language model on a few small pages whose answers are known')
    .option('--model <name>', 'one of GANNET_LLM_ALLOWED_MODELS, in place of the default')
    .option('--timeout <ms>', 'for each page', wholeNumber, 120_000)
    .option('--json', 'print the results as JSON')
    .action(checkModel);
  return withExamples(command, EXAMPLES);
}

async function checkModel({ model, timeout, json }: Flags): Promise<void> {
  const { LazyModels, loadEvaluation } = await import('../../scrape/index.js');
  const { evaluateModel } = await loadEvaluation();
  const onCase = json ? undefined : (result: CaseResult): void => print(describe(result));
  const evaluation = await evaluateModel(new LazyModels(), { model, timeoutMs: timeout, onCase });
  const { cases, calls, usage } = evaluation;
  const passed = cases.filter(hasPassed).length;
  if (json) printJson(evaluation);
  else
    print(
      `\n${evaluation.model}: ${passed} of ${cases.length} pages right; ${calls} calls, ${describeUsage(usage)}.`,
    );
  if (passed < cases.length) process.exitCode = EXIT.failed;
}

const hasPassed = ({ faults, error }: CaseResult): boolean => faults.length === 0 && !error;

function describe(result: CaseResult): string {
  const { name, right, values, faults, error, durationMs } = result;
  const show = (value: unknown): string => JSON.stringify(value)?.slice(0, 80) ?? 'nothing';
  const details = faults
    .slice(0, MAX_FAULTS_SHOWN)
    .map(({ pointer, expected, read }) => `${pointer} is ${show(read)}, not ${show(expected)}`);
  const verdict = `${hasPassed(result) ? 'ok  ' : 'FAIL'}  ${name}: ${right} of ${values} values, ${durationMs} ms`;
  return [verdict, ...details, ...(error ? [error.message] : [])].join('\n        ');
}
