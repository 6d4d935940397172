import type { Job } from 'gannet-scraper/client';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { Figures } from '../ui/figures.js';
import { count, formatCost, formatDuration, formatNumber, formatPercent } from '../ui/format.js';
import { JobProgress } from '../ui/job-progress.js';
import { ErrorNotice, Notice } from '../ui/states.js';
import { Time } from '../ui/time.js';
import { capitalised, durationOf, scraperHref } from './job-parts.js';

export function JobHeadline({ job }: { job: Job }): ReactNode {
  const { type, requester, scraper, client, createdAt } = job;
  return (
    <>
      {capitalised(type)} for {requester.client}
      {requester.source && ` from ${requester.source}`}, <Time iso={createdAt} />
      {scraper && (
        <>
          {' · '}
          <Link href={scraperHref(scraper.name, client)}>
            {scraper.name} {scraper.version}
          </Link>{' '}
          ({scraper.variant})
        </>
      )}
    </>
  );
}

export function JobSummary({ job }: { job: Job }): ReactNode {
  const { completed, failed, total, usage, summary } = job;
  const tokens = usage.inputTokens + usage.outputTokens;
  const isSole = total === 1 && job.finishedAt !== null;
  return (
    <>
      {/* A lone result shows its own error. */}
      {!(isSole && failed === 1) && <ErrorNotice error={job.error} />}
      {summary.notes?.map(({ code, message }) => (
        <Notice key={code + message} tone="warn">
          {message}
        </Notice>
      ))}
      {!job.finishedAt && (
        <div className="job-live">
          <p>
            <span>{stateOf(job)}</span>
            <strong>
              {formatPercent(total > 0 ? Math.floor((100 * (completed + failed)) / total) / 100 : 0)}
            </strong>
          </p>
          <JobProgress job={job} isBare />
        </div>
      )}
      {!isSole && (
        <Figures
          figures={[
            { label: 'Succeeded', value: formatNumber(completed), note: `of ${formatNumber(total)}` },
            {
              label: 'Failed',
              value: formatNumber(failed),
              note: failed > 0 && `${formatPercent(failed / (completed + failed))} of the results`,
            },
            { label: 'Skipped', value: formatNumber(job.skipped) },
            { label: job.finishedAt ? 'Took' : 'Since its start', value: formatDuration(durationOf(job)) },
            tokens > 0 && {
              label: 'Model cost',
              value: usage.costUsd === null ? 'Unknown' : formatCost(usage.costUsd),
              note: count(tokens, 'token'),
            },
          ]}
        />
      )}
    </>
  );
}

function stateOf({ status, position, summary, total, completed, failed }: Job): string {
  const left = `${formatNumber(total - completed - failed)} to go`;
  if (status === 'paused') return `Paused, with ${left}`;
  if (status === 'queued')
    return position ? `Waiting for a worker, number ${position} in the queue` : 'Waiting for a worker';
  return summary.activity?.message ?? `Running, with ${left}`;
}
