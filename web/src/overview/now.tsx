import { useQuery } from '@tanstack/react-query';
import type { HealthReport, Overview } from 'gannet-scraper/client';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useGannet } from '../app/session.js';
import { JobByline, JobCounts, JobLink } from '../jobs/job-parts.js';
import { StatusBadge } from '../ui/badge.js';
import { count, formatDuration, formatNumber } from '../ui/format.js';
import { ErrorNotice, Loaded, Notice } from '../ui/states.js';
import { withQuery } from '../ui/url-state.js';
import { Card, Facts } from '../ui/view.js';
import { NOW_REFRESH_MS } from './scope.js';

const JOBS_SHOWN = 5;
const HEALTH = { ok: ['healthy', 'good'], degraded: ['degraded', 'warn'], down: ['down', 'bad'] } as const;

export function Running({ client, now }: { client?: string; now: Overview['now'] }): ReactNode {
  const { jobs } = useGannet();
  const query = useQuery({
    queryKey: ['running', client],
    queryFn: ({ signal }) => jobs.list({ status: 'processing', client, limit: JOBS_SHOWN, signal }).page(),
    refetchInterval: NOW_REFRESH_MS,
  });
  const links = (['processing', 'queued', 'paused'] as const)
    .filter((status) => now[status] > (status === 'processing' ? JOBS_SHOWN : 0))
    .map((status) => (
      <Link key={status} className="small" href={withQuery('/jobs', { status, client })}>
        {formatNumber(now[status])} {status === 'processing' ? 'running' : status}
      </Link>
    ));
  return (
    <Card title="Running now" actions={links}>
      <Loaded query={query}>
        {({ data }) =>
          data.length === 0 ? (
            <p className="muted">Nothing is running.</p>
          ) : (
            <ul className="entries">
              {data.map((job) => (
                <li key={job.id}>
                  <div>
                    <JobLink job={job} />
                    <JobByline job={job} />
                  </div>
                  <JobCounts job={job} />
                </li>
              ))}
            </ul>
          )
        }
      </Loaded>
    </Card>
  );
}

export function Capacity({ now }: { now: Overview['now'] }): ReactNode {
  const gannet = useGannet();
  const { data, error } = useQuery({
    queryKey: ['health'],
    queryFn: ({ signal }) => gannet.health({ signal }),
    refetchInterval: NOW_REFRESH_MS,
  });
  const [status, tone] = HEALTH[data?.status ?? 'down'];
  const faults = new Set(Object.values(data?.checks ?? {}).map(({ problem }) => problem));
  return (
    <Card title="Queue and browsers" actions={data && !error && <StatusBadge status={status} tone={tone} />}>
      <ErrorNotice error={error} />
      {[...faults].filter(Boolean).map((problem) => (
        <Notice key={problem} tone="warn">
          {problem}
        </Notice>
      ))}
      <Facts
        facts={{
          Jobs: `${formatNumber(now.processing)} running, ${formatNumber(now.queued)} queued`,
          Pages: `${formatNumber(now.pagesRunning)} under way, ${formatNumber(now.pagesQueued)} waiting`,
          ...(data?.checks && serverFacts(data.checks)),
        }}
      />
      {data && !data.checks && (
        <p className="muted small">An admin key also sees the workers and the browser pool.</p>
      )}
    </Card>
  );
}

function serverFacts({
  queue,
  workers,
  browserPool: pool,
  disk,
}: NonNullable<HealthReport['checks']>): Record<string, ReactNode> {
  return {
    'Longest wait': queue.longestWaitMs ? formatDuration(queue.longestWaitMs) : null,
    Workers: `${formatNumber(workers.alive)} alive`,
    Browsers: pool.total
      ? `${formatNumber(pool.busy)} busy, ${formatNumber(pool.available)} idle`
      : 'None open. One starts when a page needs it',
    Tabs: pool.total
      ? `${formatNumber(pool.activeTabs)} in use, ${count(pool.queueLength ?? 0, 'page')} waiting`
      : null,
    Disk: disk.freeBytes !== undefined && `${formatNumber(disk.freeBytes / 1e9)} GB free`,
  };
}
