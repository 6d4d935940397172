import { once } from 'node:events';
import { Command, InvalidArgumentError, Option } from 'commander';
import { DAY_MS, GannetError, parseJson, readJsonFile, suggest } from '../../core/index.js';
import type { ItemFilter, JobFilter, Jobs } from '../../index.js';
import { addExtractFlags, type ExtractFlags, extractOptionOf } from '../flags/extract.js';
import { addOutputFlags, type OutputFlags } from '../flags/job.js';
import { addModelJobFlags, type ModelJobFlags, modelJobOptionsOf } from '../flags/model-job.js';
import { given, wholeNumber } from '../flags/values.js';
import { withExamples } from '../help.js';
import { print, printJson, say } from '../output/terminal.js';
import { withGannet } from '../with-gannet.js';

type Json = { json?: boolean };
type ExportFlags = OutputFlags & { bucket?: number };
type ExtractAgainFlags = ExtractFlags & ModelJobFlags & OutputFlags & { timeout?: number };

const DAYS_PER_UNIT: Record<string, number> = { s: 1 / 86_400, m: 1 / 1440, h: 1 / 24, d: 1, w: 7 };

const EXAMPLES = [
  'gannet jobs list --status failed',
  'gannet jobs start crawl request.json --out pages.jsonl',
  'gannet jobs show JOB',
  'gannet jobs urls JOB --status skipped',
  'gannet jobs logs JOB',
  'gannet jobs export JOB --out pages.zip',
  'gannet jobs extract JOB --preset product --out products.csv',
  'gannet jobs pause JOB',
  'gannet jobs resume JOB --out pages.jsonl',
  'gannet jobs retry JOB --out pages.jsonl',
  'gannet jobs cancel JOB',
  'gannet jobs prune --older-than 7d',
];

export function jobsCommand(): Command {
  const jobs = new Command('jobs').description('List, inspect, control, export and prune jobs');
  const onJob = (name: string, description: string): Command =>
    jobs.command(name).description(description).argument('<id>', 'the job, as "gannet jobs" lists it');

  jobs
    .command('list', { isDefault: true })
    .description('List jobs, newest first')
    .option('--status <status>', 'queued, processing, paused, completed, failed or cancelled')
    .option('--type <type>', 'such as crawl, batch or map')
    .option('--limit <n>', 'how many (default: 20)', wholeNumber)
    .option('--before <id>', 'only jobs older than this one')
    .option('--json', 'print JSON')
    .action(list);
  addOutputFlags(jobs.command('start'))
    .description('Run a job of any type')
    .argument('<type>', 'such as crawl, batch or map')
    .argument('<request>', "the job's options, as a JSON file or as JSON")
    .action(start);
  onJob('show', "Show a job's status and summary").option('--json', 'print JSON').action(show);
  onJob('urls', 'List every URL that a job met, and why any failed or was skipped')
    .alias('items')
    .option('--status <status>', 'queued, running, ok, failed, skipped or cancelled')
    .option('--json', 'print JSON Lines')
    .action(urls);
  onJob('logs', "Print a job's log").option('--json', 'print JSON Lines').action(logs);
  addOutputFlags(onJob('export', "Write a job's results"))
    .addOption(
      new Option('--bucket [age]', 'write to the bucket, and print a link that works for 1d, or up to 7d')
        .preset('1d')
        .argParser(days)
        .conflicts('out'),
    )
    .action(exportResults);
  const extract = onJob('extract', "Extract from a job's stored pages, with no request to the site");
  addModelJobFlags(addExtractFlags(addOutputFlags(extract)))
    .option('--timeout <ms>', 'for one page (default: 30000)', wholeNumber)
    .action(extractAgain);
  onJob('pause', 'Pause a job, in whichever process runs it').action(control('pause'));
  addOutputFlags(onJob('resume', 'Carry on a paused job, and write all its results')).action(
    runAgain('resume'),
  );
  addOutputFlags(onJob('retry', "Redo a job's failed items, and write all its results")).action(
    runAgain('retry'),
  );
  onJob('cancel', 'End a job for good, keeping its finished pages').action(control('cancel'));
  jobs
    .command('prune')
    .description('Remove old jobs and cached fetches')
    .option(
      '--older-than <age>',
      'such as 7d or 12h; 0 takes all that are not running (default: the retention period)',
      days,
    )
    .action(prune);
  return withExamples(jobs.hook('preSubcommand', refuseStrayWord), EXAMPLES);
}

function days(text: string): number {
  const [, amount, unit] = /^(\d+(?:\.\d+)?)\s*([smhdw]?)$/i.exec(text.trim()) ?? [];
  if (amount === undefined) throw new InvalidArgumentError('Give an age such as 30m, 12h, 7d or 2w.');
  return Number(amount) * (DAYS_PER_UNIT[unit?.toLowerCase() ?? ''] ?? 1);
}

function withJobs<T>(command: Command, work: (jobs: Jobs) => Promise<T>): Promise<T> {
  return withGannet(command, (gannet) => work(gannet.jobs));
}

async function list({ json, ...filter }: JobFilter & Json, command: Command): Promise<void> {
  const found = await withJobs(command, (jobs) => jobs.list(filter));
  if (json) printJson(found);
  else if (found.length === 0) say('There are no jobs to list.');
  else print((await import('../output/job-text.js')).listJobs(found));
}

/** A word that names no command would otherwise go to `list`, the default one. */
function refuseStrayWord({ args: [word], commands }: Command): void {
  const names = commands.flatMap((command) => [command.name(), ...command.aliases()]);
  if (word === undefined || word.startsWith('-') || names.includes(word)) return;
  const remedy = word.startsWith('job_') ? `Did you mean "show ${word}"?` : suggest(word, names);
  throw new GannetError('invalid_request', `"gannet jobs" has no command "${word}". ${remedy}`);
}

async function start(type: string, json: string, flags: OutputFlags, command: Command): Promise<void> {
  const request = json.trimStart().startsWith('{')
    ? parseJson(json, 'The request')
    : await readJsonFile(json);
  const { runJob } = await import('../output/job-results.js');
  await runJob(command, flags, ({ jobs }) => jobs.start(type, request));
}

async function show(id: string, { json }: Json, command: Command): Promise<void> {
  const job = await withJobs(command, (jobs) => jobs.get(id));
  if (json) printJson(job);
  else print((await import('../output/job-text.js')).describeJob(job));
}

function urls(id: string, { json, status }: ItemFilter & Json, command: Command): Promise<void> {
  return withJobs(command, async (jobs) => {
    for await (const item of jobs.items(id, given({ status }))) {
      const why = item.reason ? [item.reason.code, item.reason.message] : [];
      await printLine(json ? JSON.stringify(item) : [item.status, item.url, ...why].join('\t'));
    }
  });
}

function logs(id: string, { json }: Json, command: Command): Promise<void> {
  return withJobs(command, async (jobs) => {
    for await (const line of jobs.logs(id)) {
      const { at, level, category, message, fields } = line;
      const text = `${at} ${level.padEnd(5)} ${category}: ${message}${fields ? ` ${JSON.stringify(fields)}` : ''}`;
      await printLine(json ? JSON.stringify(line) : text);
    }
  });
}

async function printLine(line: string): Promise<void> {
  print(line);
  if (process.stdout.writableNeedDrain) await once(process.stdout, 'drain');
}

async function exportToBucket(
  id: string,
  { bucket: days, outFormat }: ExportFlags,
  command: Command,
): Promise<void> {
  const format = outFormat === 'markdown' ? 'zip' : outFormat;
  const expiresInMs = days && Math.round(days * DAY_MS);
  print((await withJobs(command, (jobs) => jobs.exportToBucket(id, { format, expiresInMs }))).url);
}

async function exportResults(id: string, flags: ExportFlags, command: Command): Promise<void> {
  if (flags.bucket !== undefined) return exportToBucket(id, flags, command);
  const { checkOutput, exportJob } = await import('../output/job-results.js');
  await checkOutput(flags);
  await withJobs(command, async (jobs) => {
    await exportJob(jobs, id, flags);
    if (flags.out && !flags.quiet) say(`Written to ${flags.out}.`);
  });
}

async function extractAgain(id: string, flags: ExtractAgainFlags, command: Command): Promise<void> {
  const extract = await extractOptionOf(flags);
  if (!extract)
    throw new GannetError(
      'invalid_request',
      'Say what to extract: give --fields, --preset, --recipe, --schema or --prompt.',
    );
  const options = { extract, timeoutMs: flags.timeout, ...modelJobOptionsOf(flags) };
  const { runJob } = await import('../output/job-results.js');
  await runJob(command, flags, ({ jobs }) => jobs.extract(id, options));
}

function control(verb: 'pause' | 'cancel'): (id: string, flags: object, command: Command) => Promise<void> {
  return async (id, _flags, command) => {
    const job = await withJobs(command, (jobs) => jobs[verb](id));
    say(`Job ${id} is ${job.status}, with ${job.completed} of ${job.total} pages completed.`);
  };
}

function runAgain(
  verb: 'resume' | 'retry',
): (id: string, flags: OutputFlags, command: Command) => Promise<void> {
  return async (id, flags, command) => {
    const { runJob } = await import('../output/job-results.js');
    await runJob(command, flags, (gannet) => gannet.jobs[verb](id));
  };
}

async function prune({ olderThan }: { olderThan?: number }, command: Command): Promise<void> {
  const count = await withJobs(command, (jobs) => jobs.prune({ olderThanDays: olderThan }));
  say(`Removed ${count} ${count === 1 ? 'job' : 'jobs'}.`);
}
