import type { Job } from 'gannet-scraper/client';
import { Layers, Plus, SearchX } from 'lucide-react';
import type { ReactNode } from 'react';
import { useSession } from '../app/session.js';
import { StatusBadge } from '../ui/badge.js';
import { LinkButton } from '../ui/button.js';
import { DayFilters } from '../ui/filters.js';
import { formatDuration } from '../ui/format.js';
import { Paged } from '../ui/paged.js';
import { EmptyState } from '../ui/states.js';
import { Table } from '../ui/table.js';
import { Time } from '../ui/time.js';
import { Card, View } from '../ui/view.js';
import { JobFilters, JobTypes, useJobFilter } from './job-filters.js';
import { durationOf, JobByline, JobCounts, JobLink } from './job-parts.js';

const REFRESH_MS = 2000;

export default function Jobs(): ReactNode {
  const { gannet, can } = useSession();
  const filter = useJobFilter();
  const newJob = can('submit') && (
    <LinkButton href="/" variant="primary" icon={Plus}>
      New job
    </LinkButton>
  );
  const empty = Object.values(filter).some(Boolean) ? (
    <EmptyState
      icon={SearchX}
      title="No job matches"
      action={<LinkButton href="/jobs">Show all jobs</LinkButton>}
    >
      Loosen a filter. Jobs are also removed once they pass the retention period.
    </EmptyState>
  ) : (
    <EmptyState icon={Layers} title="No jobs yet">
      Every scrape, batch, crawl and flow is kept here, whether it came from the Playground, the API or a
      schedule.
    </EmptyState>
  );
  return (
    <View title="Jobs" description="Scrapes, batches, crawls and flows, newest first." actions={newJob}>
      <div className="view-head">
        <div>
          <JobTypes />
        </div>
        <DayFilters />
      </div>
      <Card isFlush>
        <JobFilters />
        <Paged
          queryKey={['jobs', filter]}
          list={(page) => gannet.jobs.list({ ...filter, ...page })}
          refreshMs={REFRESH_MS}
        >
          {(jobs) => <JobTable jobs={jobs} errorCode={filter.errorCode} empty={empty} />}
        </Paged>
      </Card>
    </View>
  );
}

function JobTable({
  jobs,
  errorCode,
  empty,
}: {
  jobs: Job[];
  errorCode?: string;
  empty: ReactNode;
}): ReactNode {
  const { can } = useSession();
  return (
    <Table
      label="Jobs"
      rows={jobs}
      keyOf={({ id }) => id}
      empty={empty}
      columns={[
        {
          header: 'Job',
          isWide: true,
          cell: (job) => (
            <>
              <JobLink job={job} query={errorCode ? { tab: 'failures', code: errorCode } : undefined} />
              <JobByline job={job} />
            </>
          ),
        },
        { header: 'Status', cell: ({ status }) => <StatusBadge status={status} /> },
        { header: 'Progress', cell: (job) => <JobCounts job={job} /> },
        can('admin') && { header: 'Client', cell: ({ client }) => client },
        { header: 'Took', isNumeric: true, cell: (job) => formatDuration(durationOf(job)) },
        { header: 'Submitted', isNumeric: true, cell: ({ createdAt }) => <Time iso={createdAt} /> },
      ]}
    />
  );
}
