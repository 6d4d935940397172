// What `generate` and `research` have in common.
import type { Command } from 'commander';
import type { Activity, ErrorInfo, Warning } from '../../index.js';
import { reportError, reportWarnings, say } from '../output/terminal.js';
import { amount, type ModelJobFlags, modelJobOptionsOf } from './model-job.js';
import { given, wholeNumber } from './values.js';

type Usage = Activity['usage'];

export type AgentFlags = Omit<ModelJobFlags, 'learn'> & { model?: string; timeout?: number };

export function addAgentFlags(command: Command): Command {
  return command
    .optionsGroup('Model and limits:')
    .option('--model <name>', 'one of GANNET_LLM_ALLOWED_MODELS, in place of the default')
    .option('--max-cost <usd>', 'start no model call once this much is spent', amount)
    .option('--max-tokens <n>', 'start no model call once this many are used', wholeNumber)
    .option('--max-calls <n>', 'the most calls to the model', wholeNumber)
    .option('--timeout <ms>', 'time allowed for everything (default: 900000)', wholeNumber);
}

export function agentOptionsOf(flags: AgentFlags): object {
  const { budget } = modelJobOptionsOf(flags);
  return given({ model: flags.model, budget, timeoutMs: flags.timeout, onProgress: showActivity });
}

export function reportEnding({
  warnings,
  usage,
  error,
}: {
  warnings: Warning[];
  usage?: Usage;
  error?: ErrorInfo;
}): void {
  reportWarnings(warnings);
  if (usage) say(`Used ${describeUsage(usage)}.`);
  if (error) reportError(error);
}

function showActivity({ stage, message, usage }: Activity): void {
  say(`${stage}: ${message}${usage.inputTokens > 0 ? ` (so far ${describeUsage(usage)})` : ''}`);
}

function describeUsage({ inputTokens, outputTokens, costUsd }: Usage): string {
  return `${inputTokens + outputTokens} tokens, ${costUsd === null ? 'at an unknown cost' : `$${costUsd.toFixed(4)}`}`;
}
