// Jobs as people read them.
import type { Job } from '../../index.js';
import { formatDuration } from './progress-bar.js';
import { describeUsage, dollars } from './usage-text.js';

const ENDINGS: Partial<Record<Job['status'], string>> = {
  completed: 'Done',
  failed: 'Failed',
  paused: 'Stopped',
  cancelled: 'Cancelled',
};

export function summaryOf(job: Job, elapsedMs: number, out: string | undefined): string {
  const { id, status, completed, failed, skipped, summary } = job;
  const written = out === undefined || out === '-' ? '' : ` Written to ${out}.`;
  const pages = `${completed} ${job.type === 'flow' ? 'run' : 'page'}${completed === 1 ? '' : 's'}`;
  const isOverBudget = job.error?.code === 'budget_exceeded';
  const canRetry = failed > 0 && !isOverBudget && job.finishedAt !== null && status !== 'cancelled';
  return [
    `${ENDINGS[status] ?? 'Stopped'}: ${pages}, ${failed} failed, ${skipped} skipped, in ${formatDuration(elapsedMs)}.${written}`,
    ...breakdownOf(job).map(([label, value]) => `  ${label}: ${value}`),
    summary.skips.max_pages && '  There are more pages than the limit let in. Raise it with --max-pages.',
    isOverBudget &&
      job.type !== 'extract' &&
      '  To carry on, run the same command with --resume and a larger budget.',
    canRetry && `  To try the failed ones again: gannet jobs retry ${id}`,
    failed + skipped > 0 ? `  For each URL's reason: gannet jobs urls ${id}` : `  Job: ${id}`,
  ]
    .filter(Boolean)
    .join('\n');
}

export function describeJob(job: Job): string {
  const { browserMs } = job.usage;
  const facts = [
    ['Job', job.id],
    ['Name', job.name],
    ['Type', job.type],
    ['URL', job.url],
    ['Status', job.status],
    ['Error', job.error && `${job.error.message} (${job.error.code})`],
    ['Pages', `${job.completed} of ${job.total} completed, ${job.failed} failed, ${job.skipped} skipped`],
    ...breakdownOf(job),
    ['Browser', browserMs > 0 && formatDuration(browserMs)],
    ['Created', job.createdAt],
    ['Started', job.startedAt],
    ['Finished', job.finishedAt],
    ['Options', JSON.stringify(job.options)],
  ];
  return table(facts.filter(([, value]) => value).map((fact) => fact.map(String)));
}

export function listJobs(jobs: Job[]): string {
  const rows = jobs.map((job) => [
    job.id,
    job.type,
    job.status,
    `${job.completed}/${job.total}`,
    String(job.failed),
    job.createdAt.replace(/\.\d+Z/, 'Z'),
    job.name ?? job.url ?? '',
  ]);
  return table([['ID', 'TYPE', 'STATUS', 'PAGES', 'FAILED', 'CREATED', 'WHAT'], ...rows]);
}

function breakdownOf({
  summary: { errors, skips, warnings, scope = [], notes = [], model },
  usage,
}: Job): [label: string, value: string][] {
  const lines: [string, string][] = [
    ['Failed', countsOf(errors)],
    ['Skipped', countsOf(skips)],
    ['Warnings', countsOf(warnings)],
    ['Model', usage.inputTokens > 0 ? `${model ? `${model.calls} calls, ` : ''}${describeUsage(usage)}` : ''],
    ['Saved', model?.callsSaved ? describeSavings(model) : ''],
    // One origin is the one that the user gave.
    ['Scope', scope.length > 1 ? scope.join(' and ') : ''],
    ...notes.map(({ code, message }): [string, string] => ['Warning', `${message} (${code})`]),
  ];
  return lines.filter(([, value]) => value);
}

function describeSavings({
  callsSaved,
  costSavedUsd,
  pagesReplayed,
}: NonNullable<Job['summary']['model']>): string {
  const cost = costSavedUsd > 0 ? ` and about ${dollars(costSavedUsd)}` : '';
  return `${callsSaved} calls${cost}, as learned recipes read ${pagesReplayed} pages`;
}

function countsOf(counts: Record<string, number>): string {
  return Object.entries(counts)
    .sort(([, a], [, b]) => b - a)
    .map(([code, count]) => `${count} ${code}`)
    .join(', ');
}

function table(rows: string[][]): string {
  const widthOf = (column: number): number => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  const widths = rows[0]?.map((_, column) => widthOf(column)) ?? [];
  return rows
    .map((row) =>
      row
        .map((cell, column) => cell.padEnd(widths[column] ?? 0))
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}
