// How a job is named and summed up, wherever it is listed.
import './jobs.css';
import type { Job } from 'gannet-scraper/client';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { formatNumber } from '../ui/format.js';
import { JobProgress } from '../ui/job-progress.js';
import { withQuery } from '../ui/url-state.js';

const MAX_TITLE_LENGTH = 200;

type Named = Pick<Job, 'id' | 'type' | 'name' | 'url'> & Partial<Pick<Job, 'scheduleId' | 'scraper'>>;

export const capitalised = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);

export const shortUrl = (url: string): string => url.replace(/^https?:\/\//, '').replace(/\/$/, '');

export function titleOf({ type, name, url, scheduleId, scraper }: Named): string {
  return (
    name ||
    (url
      ? shortUrl(url).slice(0, MAX_TITLE_LENGTH)
      : (scraper?.name ?? `${scheduleId ? 'Scheduled' : 'Unnamed'} ${type}`))
  );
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

export function JobCounts({ job }: { job: Job }): ReactNode {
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
      <JobProgress job={job} isBare />
    </div>
  );
}
