import { resolve } from 'node:path';
import type { Command } from 'commander';
import { GannetError } from '../../core/index.js';
import type { OutputFlags } from './job.js';
import { wholeNumber } from './values.js';

const NEED_ROWS = ['out', 'quiet', 'concurrency', 'resume', 'idempotent'] as const;

export type RowFlags = Pick<OutputFlags, 'out' | 'quiet'> & {
  rows?: string;
  concurrency?: number;
  resume?: boolean;
  idempotent?: boolean;
};

export function addRowFlags(command: Command): Command {
  return command
    .optionsGroup('Rows:')
    .option('--rows <file>', 'run once for each row of a CSV, JSON, JSON Lines or .xlsx file, as a job')
    .option(
      '-o, --out <path>',
      'a .jsonl, .json or .csv file for the results (default: JSON Lines on stdout)',
    )
    .option('--concurrency <n>', 'rows at a time (default: 1)', wholeNumber)
    .option('--resume', 'carry on the last run of this same command')
    .option('--idempotent', 'running a row twice is harmless, so repeat one that a crash cut short')
    .option('-q, --quiet', 'show no progress and no summary')
    .optionsGroup('Options:');
}

export function checkRowFlags(flags: RowFlags & { trace?: string }): void {
  const refuse = (message: string): GannetError => new GannetError('invalid_request', message);
  if (flags.rows === undefined) {
    const stray = NEED_ROWS.find((name) => flags[name] !== undefined);
    if (stray) throw refuse(`--${stray} goes with --rows. Add --rows FILE, or leave it out.`);
    return;
  }
  if (flags.trace !== undefined) throw refuse('--trace records one run. Give that row with --vars instead.');
  if (flags.out !== undefined && flags.rows !== '-' && resolve(flags.out) === resolve(flags.rows))
    throw refuse(`--out would overwrite the rows in ${flags.rows}. Name another file.`);
}
