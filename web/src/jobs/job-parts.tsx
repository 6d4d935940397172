// How a job is named and summed up, wherever it is listed.
import './jobs.css';
import type { Job } from 'gannet-scraper/client';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { Meter } from '../ui/figures.js';
import { formatNumber } from '../ui/format.js';
import { withQuery } from '../ui/url-state.js';

type Named = Pick<Job, 'id' | 'type' | 'name' | 'url'>;

export const capitalised = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);

export const shortUrl = (url: string): string => url.replace(/^https?:\/\//, '').replace(/\/$/, '');

export function titleOf({ type, name, url }: Named): string {
  return name || (url ? shortUrl(url) : `Unnamed ${type}`);
}

export const jobHref = (id: string, query: Record<string, string> = {}): string =>
  withQuery(`/jobs/${id}`, query);

export function scraperHref(name: string, client: string | null): string {
  return withQuery(`/scrapers/${name}`, { client });
}

export function durationOf({ startedAt, finishedAt }: Job): number | null {
  if (!startedAt) return null;
  return Math.max(0, (finishedAt ? Date.parse(finishedAt) : Date.now()) - Date.parse(startedAt));
}

export function JobLink({ job, query }: { job: Named; query?: Record<string, string> }): ReactNode {
  return (
    <Link className="truncate entry-name" href={jobHref(job.id, query)} title={titleOf(job)}>
      {titleOf(job)}
    </Link>
  );
}

/** Its type, its scraper and who asked for it. */
export function JobByline({ job: { type, scraper, requester } }: { job: Job }): ReactNode {
  const parts = [type, scraper && `${scraper.name} ${scraper.version}`, requester.source, requester.purpose];
  return <span className="truncate muted small">{parts.filter(Boolean).join(' · ')}</span>;
}

export function JobMeter({ job, size }: { job: Job; size?: 'large' }): ReactNode {
  const { completed, failed, total } = job;
  return (
    <Meter
      label={`${formatNumber(completed)} succeeded and ${formatNumber(failed)} failed, of ${formatNumber(total)}`}
      size={size}
      total={total}
      parts={[
        { amount: completed, tone: job.finishedAt ? 'good' : 'info' },
        { amount: failed, tone: 'bad' },
      ]}
    />
  );
}

export function JobProgress({ job }: { job: Job }): ReactNode {
  return (
    <div className="job-counts">
      <span className="small" aria-hidden>
        {formatNumber(job.completed)} <span className="muted">of {formatNumber(job.total)}</span>
        {job.failed > 0 && (
          <span className="toned" data-tone="bad">
            {formatNumber(job.failed)} failed
          </span>
        )}
      </span>
      <JobMeter job={job} />
    </div>
  );
}
