import './job-progress.css';
import type { Job } from 'gannet-scraper/client';
import type { ReactNode } from 'react';
import { formatNumber } from './format.js';

type Counts = Pick<Job, 'total' | 'completed' | 'failed' | 'skipped'>;

/** A bar of a job's successes and failures, with the counts in words unless it `isBare`. */
export function JobProgress({ job, isBare }: { job: Counts; isBare?: boolean }): ReactNode {
  const { total, completed, failed, skipped } = job;
  const share = (amount: number): string => `${(100 * amount) / Math.max(1, total)}%`;
  const words = [
    `${formatNumber(completed)} of ${formatNumber(total)} done`,
    failed > 0 && `${formatNumber(failed)} failed`,
    skipped > 0 && `${formatNumber(skipped)} skipped`,
  ]
    .filter(Boolean)
    .join(' · ');
  return (
    <div className="job-progress">
      <div
        role="progressbar"
        aria-label="Progress"
        aria-valuemax={total}
        aria-valuenow={completed + failed}
        aria-valuetext={words}
      >
        <span data-tone="info" style={{ width: share(completed) }} />
        <span data-tone="bad" style={{ width: share(failed) }} />
      </div>
      {!isBare && <p className="muted small">{words}</p>}
    </div>
  );
}
