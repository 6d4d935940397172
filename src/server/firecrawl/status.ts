// What a crawl or batch has come to.
import type { Gannet } from '../../gannet.js';
import type { Jobs } from '../../jobs/index.js';
import type { Job } from '../../store/index.js';
import { RESULT_BYTES_PER_PAGE } from '../limits.js';
import { type Document, documentOf } from './document.js';
import type { Paging } from './schema.js';
import { type ViewedJob, warningOf } from './view.js';

export type Status = {
  success: true;
  status: string;
  completed: number;
  total: number;
  creditsUsed: number;
  error?: string;
  warning?: string;
};

/** Only successes are documents, so `completed` reaches `total` also where pages fail. */
export function statusOf(job: ViewedJob): Status {
  const { completed, total, failed, error, view } = job;
  return {
    success: true,
    status: hasEnded(job) ? job.status : 'scraping',
    completed,
    total: total - failed,
    creditsUsed: completed,
    error: error?.message,
    warning: warningOf([
      ...view.warnings,
      failed > 0 && `${failed} of the pages failed. See the job's errors.`,
    ]),
  };
}

export const hasEnded = ({ finishedAt }: Job): boolean => finishedAt !== null;

/** One page of documents. It has an `after` only if more are stored, since some clients ask for it without a pause. */
export async function documentsOf(
  gannet: Gannet,
  jobs: Jobs,
  job: ViewedJob,
  { after = 0, skip = 0, limit = Infinity }: Partial<Paging>,
): Promise<{ data: Document[]; after?: number }> {
  const data: Document[] = [];
  let [last, bytes, skipped] = [after, 0, 0];
  for await (const row of jobs.numberedResults(job.id, { after, status: 'ok' })) {
    if (skipped++ < skip) continue;
    if (data.length >= limit || bytes >= RESULT_BYTES_PER_PAGE) return { data, after: last };
    data.push(await documentOf(gannet, job, row));
    [last, bytes] = [row.seq, bytes + row.size];
  }
  return { data };
}
