import { type Command, InvalidArgumentError } from 'commander';
import type { BatchOptions } from '../../index.js';
import { given, wholeNumber } from './values.js';

export type ModelJobFlags = { learn?: boolean; maxCost?: number; maxTokens?: number; maxCalls?: number };

/** The flags of a job whose pages a model may read. */
export function addModelJobFlags(command: Command): Command {
  return command
    .optionsGroup('Model:')
    .option('--no-learn', 'with --schema: ask the model about every page')
    .option('--max-cost <usd>', 'stop once the model has cost this much', amount)
    .option('--max-tokens <n>', 'stop once the model has used this many tokens', wholeNumber)
    .option('--max-calls <n>', 'stop after this many calls to the model', wholeNumber)
    .optionsGroup('Options:');
}

export function modelJobOptionsOf(flags: ModelJobFlags): Pick<BatchOptions, 'learn' | 'budget'> {
  const budget = given({ costUsd: flags.maxCost, tokens: flags.maxTokens, calls: flags.maxCalls });
  return {
    ...(flags.learn === false && { learn: false }),
    ...(Object.keys(budget).length > 0 && { budget }),
  };
}

export function amount(text: string): number {
  const dollars = Number(text.replace(/^\$/, ''));
  if (dollars > 0) return dollars;
  throw new InvalidArgumentError('Give US dollars, such as 0.50.');
}
