import './schedules.css';
import { useQuery, useQueryClient } from '@tanstack/react-query';
import type { Schedule } from 'gannet-scraper/client';
import { CalendarClock, Pencil, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link, useParams } from 'wouter';
import { navigate } from 'wouter/use-browser-location';
import { useGannet, useSession } from '../app/session.js';
import { jobHref } from '../jobs/job-parts.js';
import { DialogButton, ReadOnlyNotice } from '../ui/acts.js';
import { StatusBadge } from '../ui/badge.js';
import { CodeBlock } from '../ui/code.js';
import { ConfirmButton } from '../ui/dialog.js';
import { formatMoment } from '../ui/format.js';
import { Paged } from '../ui/paged.js';
import { EmptyState, Loaded } from '../ui/states.js';
import { Table } from '../ui/table.js';
import { useUrlState, withQuery } from '../ui/url-state.js';
import { Card, Facts, View } from '../ui/view.js';
import { Changes } from './changes.js';
import { EditScheduleDialog } from './schedule-dialogs.js';
import {
  ChangeCounts,
  nameOf,
  RunStatus,
  SCHEDULES_REFRESH_MS,
  ScheduleControls,
  timingOf,
  workOf,
} from './schedule-parts.js';

const RUNS_PER_PAGE = 10;

export default function ScheduleView(): ReactNode {
  const { id = '' } = useParams();
  const { gannet, can } = useSession();
  const [{ run }] = useUrlState('run');
  const query = useQuery({
    queryKey: ['schedule', id],
    queryFn: ({ signal }) => gannet.schedules.get(id, { signal }),
    refetchInterval: ({ state }) => state.data !== undefined && SCHEDULES_REFRESH_MS,
  });
  const schedule = query.data;
  const runId = run || schedule?.lastRun?.id;
  return (
    <View
      title={schedule ? nameOf(schedule) : 'Schedule'}
      back={{ href: '/schedules', label: 'Schedules' }}
      badge={
        schedule && (
          <StatusBadge
            status={schedule.enabled ? 'active' : 'paused'}
            tone={schedule.enabled ? 'good' : undefined}
          />
        )
      }
      description={schedule && timingOf(schedule)}
      actions={schedule && can('submit') && <Actions schedule={schedule} />}
    >
      <Loaded query={query}>
        {(loaded) => (
          <>
            {!can('submit') && <ReadOnlyNotice to="change, pause or run it" />}
            {loaded.trackChanges && runId && <Changes scheduleId={id} runId={runId} />}
            <Runs schedule={loaded} shownId={runId} />
            <Settings schedule={loaded} />
          </>
        )}
      </Loaded>
    </View>
  );
}

function Actions({ schedule }: { schedule: Schedule }): ReactNode {
  const { schedules } = useGannet();
  const queries = useQueryClient();
  const remove = async (): Promise<void> => {
    await schedules.delete(schedule.id);
    queries.removeQueries({ queryKey: ['schedules'] });
    navigate('/schedules', { replace: true });
  };
  return (
    <>
      <ConfirmButton
        label="Delete"
        question="Delete this schedule?"
        variant="danger"
        icon={Trash2}
        onConfirm={remove}
      >
        Its runs and their changes go with it, for good. Its jobs stay.
      </ConfirmButton>
      <DialogButton
        icon={Pencil}
        dialog={(close) => <EditScheduleDialog schedule={schedule} onClose={close} />}
      >
        Edit
      </DialogButton>
      <ScheduleControls schedule={schedule} />
    </>
  );
}

function Runs({
  schedule: { id, trackChanges },
  shownId,
}: {
  schedule: Schedule;
  shownId?: string;
}): ReactNode {
  const { schedules } = useGannet();
  const allJobs = (
    <Link className="small" href={withQuery('/jobs', { scheduleId: id })}>
      All its jobs
    </Link>
  );
  return (
    <Card title="Runs" isFlush actions={allJobs}>
      <Paged
        queryKey={['runs', id]}
        list={(page) => schedules.runs(id, page)}
        limit={RUNS_PER_PAGE}
        refreshMs={SCHEDULES_REFRESH_MS}
      >
        {(runs) => (
          <Table
            label="Runs"
            rows={runs}
            keyOf={(run) => run.id}
            empty={
              <EmptyState icon={CalendarClock} title="It has not run yet">
                The first run is the one that later runs are compared with.
              </EmptyState>
            }
            columns={[
              {
                header: 'Started',
                isWide: true,
                cell: (run) => (
                  <>
                    {trackChanges && run.changes ? (
                      <Link
                        href={`/schedules/${id}?run=${run.id}`}
                        replace
                        state={history.state}
                        aria-current={run.id === shownId || undefined}
                        onClick={() => scrollTo(0, 0)}
                      >
                        {formatMoment(run.createdAt)}
                      </Link>
                    ) : (
                      formatMoment(run.createdAt)
                    )}{' '}
                    <span className="muted small">{run.reason?.message ?? (run.dueAt ? '' : 'by hand')}</span>
                  </>
                ),
              },
              { header: 'Status', cell: (run) => <RunStatus run={run} /> },
              trackChanges && { header: 'Changes', cell: (run) => <ChangeCounts run={run} /> },
              { header: 'Job', cell: ({ jobId }) => jobId && <Link href={jobHref(jobId)}>Open</Link> },
            ]}
          />
        )}
      </Paged>
    </Card>
  );
}

function Settings({ schedule }: { schedule: Schedule }): ReactNode {
  const { client, cron, nextRunAt, trackChanges, ignore, webhook, job } = schedule;
  return (
    <Card title="Settings">
      <div className="columns wide-columns">
        <div>
          <Facts
            facts={{
              Work: workOf(schedule),
              Client: client,
              Cron: <code>{cron}</code>,
              'Next run': nextRunAt && formatMoment(nextRunAt),
              Changes: trackChanges ? 'Tracked' : 'Not tracked',
              Ignored: ignore.join(', '),
              Webhook: webhook && `${webhook.url} (${webhook.events.join(', ')})`,
            }}
          />
        </div>
        <CodeBlock label="The job, without secrets" text={JSON.stringify(job, null, 2)} />
      </div>
    </Card>
  );
}
