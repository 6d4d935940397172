import type { Job } from '../store/index.js';
import { GannetClientError } from './errors.js';
import type { JobsClient } from './jobs.js';

/** A job on the server. It runs whether or not it is read, and leaving the loop does not stop it. */
export class RemoteRun<Result> implements AsyncIterable<Result> {
  constructor(
    private readonly jobs: JobsClient,
    private readonly submitted: Promise<Job>,
    private readonly signal?: AbortSignal,
  ) {
    // A refusal goes to whoever asks for the job or its results, and must not end the process before then.
    submitted.catch(() => undefined);
  }

  /** The job as it is now. */
  async job(): Promise<Job> {
    return this.jobs.get((await this.submitted).id, { signal: this.signal });
  }

  /** The job, once it has ended. */
  async finished(): Promise<Job> {
    return this.jobs.wait((await this.submitted).id, { signal: this.signal });
  }

  async cancel(): Promise<Job> {
    return this.jobs.cancel((await this.submitted).id);
  }

  /** Waits for a job that has one result, and gives that. */
  async outcome(): Promise<Result> {
    for await (const result of this) return result;
    throw endedEarly(await this.job());
  }

  /** Each result as it comes, failed ones included. Throws if the job ends before it has done its work. */
  async *[Symbol.asyncIterator](): AsyncGenerator<Result> {
    const { id } = await this.submitted;
    let hasFailures = false;
    for await (const event of this.jobs.stream<Result>(id, { signal: this.signal })) {
      if (event.type === 'page') yield event.data;
      if (event.type === 'error' && event.data.result) {
        hasFailures = true;
        yield event.data.result;
      }
    }
    const job = await this.job();
    const isWhole = job.status === 'completed' || (hasFailures && job.completed + job.failed === job.total);
    if (job.status === 'cancelled' || !isWhole) throw endedEarly(job);
  }
}

export function endedEarly({ id, error }: Job): GannetClientError {
  const { code, message } = error ?? { code: 'cancelled', message: `Job ${id} was cancelled.` };
  return new GannetClientError(code, message, { details: { jobId: id } });
}
