import { useQuery, useQueryClient } from '@tanstack/react-query';
import type { Job } from 'gannet-scraper/client';
import { type ReactNode, useEffect, useRef } from 'react';
import { useParams } from 'wouter';
import { Deliveries } from '../admin/deliveries.js';
import { useGannet, useSession } from '../app/session.js';
import { ReadOnlyNotice } from '../ui/acts.js';
import { StatusBadge } from '../ui/badge.js';
import { Loaded } from '../ui/states.js';
import { Tabs } from '../ui/tabs.js';
import { useUrlState } from '../ui/url-state.js';
import { Card, View } from '../ui/view.js';
import { Files } from './files.js';
import { JobActions } from './job-actions.js';
import { JobDetails } from './job-details.js';
import { titleOf } from './job-parts.js';
import { JobHeadline, JobSummary } from './job-summary.js';
import { Log } from './log.js';
import { outputKey } from './output-key.js';
import { Failures, Results, Skipped, SoleResult } from './results.js';

const REFRESH_MS = 1000;
const back = { href: '/jobs', label: 'Jobs' };

export default function JobView(): ReactNode {
  const { id = '' } = useParams();
  const { can } = useSession();
  const query = useLiveJob(id);
  const job = query.data;
  return (
    <View
      title={job ? titleOf(job) : 'Job'}
      back={back}
      badge={
        job && (
          <span role="status">
            <StatusBadge status={job.status} />
          </span>
        )
      }
      description={job && <JobHeadline job={job} />}
      actions={job && <JobActions job={job} />}
    >
      <Loaded query={query}>
        {(loaded) => (
          <>
            {!can('submit') && <ReadOnlyNotice to="pause, cancel, retry or extract again" />}
            <JobSummary job={loaded} />
            <JobTabs job={loaded} />
          </>
        )}
      </Loaded>
    </View>
  );
}

/** It asks for the counts, since the job's stream would replay every result from the first. */
function useLiveJob(id: string): ReturnType<typeof useQuery<Job>> {
  const gannet = useGannet();
  const queries = useQueryClient();
  const query = useQuery({
    queryKey: ['job', id],
    queryFn: ({ signal }) => gannet.jobs.get(id, { signal }),
    // The time since its start moves on even when its counts do not.
    notifyOnChangeProps: 'all',
    refetchInterval: ({ state: { data } }) => (data && !data.finishedAt ? REFRESH_MS : false),
  });
  const job = query.data;
  const seen = useRef(job);
  useEffect(() => {
    // A read that is under way may finish, unless it could miss the last results.
    if (job && seen.current && job !== seen.current)
      void queries.invalidateQueries(
        { queryKey: outputKey(job.id) },
        { cancelRefetch: job.status !== 'processing' },
      );
    seen.current = job;
  }, [job, queries]);
  return query;
}

function JobTabs({ job }: { job: Job }): ReactNode {
  const [{ tab }, change] = useUrlState('tab', 'q', 'code', 'level', 'category', 'order');
  const isSole = job.total === 1 && !['crawl', 'map'].includes(job.type);
  return (
    <Tabs
      label="Parts of the job"
      value={tab}
      onChange={(id) =>
        change({ tab: id, q: '', code: '', level: '', category: '', order: '' }, { replace: true })
      }
      tabs={[
        isSole && {
          id: 'results',
          label: 'Result',
          content: <SoleResult job={job} />,
        },
        !isSole && { id: 'results', label: 'Results', count: job.completed, content: <Results job={job} /> },
        !isSole && { id: 'failures', label: 'Failures', count: job.failed, content: <Failures job={job} /> },
        job.skipped > 0 && {
          id: 'skipped',
          label: 'Skipped',
          count: job.skipped,
          content: <Skipped job={job} />,
        },
        job.type === 'flow' && !isSole && { id: 'files', label: 'Files', content: <Files job={job} /> },
        { id: 'log', label: 'Log', content: <Log job={job} /> },
        {
          id: 'webhooks',
          label: 'Webhooks',
          content: (
            <Card isFlush>
              <Deliveries filter={{ jobId: job.id }} />
            </Card>
          ),
        },
        { id: 'details', label: 'Details', content: <JobDetails job={job} /> },
      ]}
    />
  );
}
