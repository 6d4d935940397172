// What `generate` and `research` have in common.
import { type Command, InvalidArgumentError } from 'commander';
import type { Activity, ErrorInfo, Warning } from '../index.js';
import { given, wholeNumber } from './flag-values.js';
import { reportError, reportWarnings, say } from './output.js';

type Usage = Activity['usage'];

export type AgentFlags = { model?: string; maxCost?: number; maxTokens?: number; timeout?: number };

export function addAgentFlags(command: Command): Command {
  return command
    .option('--model <name>', 'another of the allowed models')
    .option('--max-cost <usd>', 'start no model call once this much is spent', dollars)
    .option('--max-tokens <n>', 'start no model call once this many are used', wholeNumber)
    .option('--timeout <ms>', 'time allowed for everything (default: 900000)', wholeNumber);
}

export function agentOptionsOf({ model, maxCost, maxTokens, timeout }: AgentFlags): object {
  const budget = given({ costUsd: maxCost, tokens: maxTokens });
  return given({ model, budget, timeoutMs: timeout, onProgress: showActivity });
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

function dollars(text: string): number {
  if (!/^\d*\.?\d+$/.test(text.trim()))
    throw new InvalidArgumentError('Give US dollars as a number, such as 0.50.');
  return Number(text);
}
