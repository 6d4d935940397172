import { pipeline } from 'node:stream/promises';
import type { Command } from 'commander';
import { GannetError } from '../../core/index.js';
import type { ExportFormat, Gannet, Job, JobRun, Jobs, MapEntry, Page, RowResult } from '../../index.js';
import { loadExporter } from '../../jobs/index.js';
import type { OutputFlags } from '../flags/job.js';
import { withGannet } from '../with-gannet.js';
import { summaryOf } from './job-text.js';
import { ProgressBar } from './progress-bar.js';
import { EXIT, reportError, say } from './terminal.js';

const PROGRESS_EVERY_MS = 200;

type Result = Page | MapEntry | RowResult;
type Start = (gannet: Gannet) => JobRun<Result> | Promise<JobRun<Result>>;

/** Runs a job in the foreground: its results to the output, its progress and summary to stderr. */
export function runJob(command: Command, flags: OutputFlags, start: Start): Promise<void> {
  return withGannet(command, async (gannet, signal) => {
    await checkOutput(flags);
    const startedAt = performance.now();
    const run = await start(gannet);
    const { id, type, status, completed, failed } = await run.job();
    if (!flags.quiet) sayIfResumed(id, status, completed + failed);
    // Results that go to the terminal show the progress themselves, and would run into the bar.
    const isSilent = flags.quiet || (!isFile(flags.out) && process.stdout.isTTY);
    const stopProgress = isSilent ? undefined : showProgress(run);
    // A fault in stopping comes out of the results as well, and is reported from there.
    const stop = (): Promise<unknown> => Promise.allSettled([run.stop()]);
    if (signal.aborted) await stop();
    signal.addEventListener('abort', stop);
    try {
      await writeResults(untilStopped(run), type, flags).finally(stopProgress);
    } catch (error) {
      await stop();
      reportError(GannetError.from(error));
      say(resumeHint(id, command, flags));
      return;
    }
    const job = await run.finished();
    if (!flags.quiet) say(summaryOf(job, performance.now() - startedAt, flags.out));
    conclude(job, signal.aborted, resumeHint(id, command, flags));
  });
}

/** Refuses an output that cannot be written before any work is done for it. */
export async function checkOutput({ out, outFormat, formats }: OutputFlags): Promise<void> {
  if (isFile(out)) await (await loadExporter()).checkExportPath(out, { format: outFormat, formats });
  else streamFormatOf(outFormat);
}

export async function exportJob(jobs: Jobs, id: string, { out, outFormat }: OutputFlags): Promise<void> {
  if (isFile(out)) await jobs.export(id, out, { format: outFormat });
  else await pipeline(await jobs.encode(id, streamFormatOf(outFormat)), process.stdout, { end: false });
}

async function writeResults(
  results: AsyncIterable<Result>,
  jobType: string,
  { out, outFormat }: OutputFlags,
): Promise<void> {
  const { exportPages, writePages } = await loadExporter();
  const rows = jobType === 'map' ? withoutFailures(results) : results;
  if (isFile(out)) await exportPages(rows, out, { format: outFormat });
  else await writePages(rows, process.stdout, streamFormatOf(outFormat));
}

const isFile = (out: string | undefined): out is string => out !== undefined && out !== '-';

function streamFormatOf(format: ExportFormat = 'jsonl'): Exclude<ExportFormat, 'markdown'> {
  if (format !== 'markdown' && !(format === 'zip' && process.stdout.isTTY)) return format;
  throw new GannetError(
    'invalid_request',
    `--out-format ${format} needs a place to write to. Add --out PATH.`,
  );
}

async function* withoutFailures(results: AsyncIterable<Result>): AsyncGenerator<Result> {
  for await (const result of results) if (!('error' in result)) yield result;
}

/** A job that is stopped early still leaves a well-formed file. */
async function* untilStopped(run: JobRun<Result>): AsyncGenerator<Result> {
  try {
    yield* run;
  } catch (error) {
    if (GannetError.from(error).code !== 'cancelled') throw error;
  }
}

function sayIfResumed(id: string, status: Job['status'], done: number): void {
  if (done === 0) return;
  if (status === 'completed')
    say(`Job ${id} had already finished, so these are its results. Leave out --resume to fetch anew.`);
  else say(`Carrying on job ${id}, with ${done} done.`);
}

/** Returns how to stop showing it. */
function showProgress(run: JobRun<Result>): () => Promise<void> {
  const bar = new ProgressBar(process.stderr);
  let update: Promise<unknown> | undefined;
  // A fault of the store ends the run too, and is reported from there.
  const timer = setInterval(() => {
    update = Promise.allSettled([run.job().then((job) => bar.update(job))]);
  }, PROGRESS_EVERY_MS);
  return async () => {
    clearInterval(timer);
    await update;
    bar.stop();
  };
}

function conclude(job: Job, wasInterrupted: boolean, hint: string): void {
  if (job.error && job.status === 'failed') {
    reportError(job.error);
    process.exitCode = EXIT.failed;
  } else if (job.status !== 'completed') {
    if (job.status === 'paused') say(hint);
    process.exitCode = wasInterrupted ? EXIT.interrupted : EXIT.failed;
  }
}

function resumeHint(id: string, command: Command, { out }: OutputFlags): string {
  const byId = `gannet jobs resume ${id}${out === undefined ? '' : ` --out ${JSON.stringify(out)}`}`;
  const hasResumeFlag = command.options.some(({ long }) => long === '--resume');
  return `To carry on, run ${hasResumeFlag ? 'the same command with --resume, or' : 'this'}: ${byId}`;
}
