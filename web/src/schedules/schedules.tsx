import { CalendarClock, Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { ClientSelect } from '../admin/client-select.js';
import { useSession } from '../app/session.js';
import { DialogButton, ReadOnlyNotice } from '../ui/acts.js';
import { StatusBadge } from '../ui/badge.js';
import { Paged } from '../ui/paged.js';
import { EmptyState } from '../ui/states.js';
import { Table } from '../ui/table.js';
import { Time } from '../ui/time.js';
import { given, useUrlState } from '../ui/url-state.js';
import { Card, View } from '../ui/view.js';
import { NewScheduleDialog } from './schedule-dialogs.js';
import {
  ChangeCounts,
  nameOf,
  RunStatus,
  SCHEDULES_REFRESH_MS,
  ScheduleControls,
  timingOf,
} from './schedule-parts.js';

export default function Schedules(): ReactNode {
  const { gannet, can } = useSession();
  const filter = given(useUrlState('client')[0]);
  return (
    <View
      title="Schedules"
      description="Jobs that run at set times, and tell you what changed."
      actions={
        <>
          <ClientSelect />
          {can('submit') && (
            <DialogButton
              variant="primary"
              icon={Plus}
              dialog={(close) => <NewScheduleDialog onClose={close} />}
            >
              New schedule
            </DialogButton>
          )}
        </>
      }
    >
      {!can('submit') && <ReadOnlyNotice to="make, pause or run a schedule" />}
      <Card isFlush>
        <Paged
          queryKey={['schedules', filter]}
          list={(page) => gannet.schedules.list({ ...filter, ...page })}
          refreshMs={SCHEDULES_REFRESH_MS}
        >
          {(schedules) => (
            <Table
              label="Schedules"
              rows={schedules}
              keyOf={({ id }) => id}
              empty={
                <EmptyState icon={CalendarClock} title="No schedules yet">
                  Check a price every morning or crawl a site every week, and see which pages and fields
                  differ from the run before.
                </EmptyState>
              }
              columns={[
                {
                  header: 'Schedule',
                  isWide: true,
                  cell: (schedule) => (
                    <>
                      <Link className="truncate entry-name" href={`/schedules/${schedule.id}`}>
                        {nameOf(schedule)}
                      </Link>
                      <span className="muted small">{timingOf(schedule)}</span>
                    </>
                  ),
                },
                can('admin') && { header: 'Client', cell: ({ client }) => client },
                {
                  header: 'Next run',
                  cell: ({ enabled, nextRunAt }) =>
                    enabled ? nextRunAt && <Time iso={nextRunAt} /> : <StatusBadge status="paused" />,
                },
                {
                  header: 'Last run',
                  cell: ({ lastRun }) =>
                    lastRun ? <RunStatus run={lastRun} /> : <span className="muted">None yet</span>,
                },
                { header: 'Changes', cell: ({ lastRun }) => lastRun && <ChangeCounts run={lastRun} /> },
                can('submit') && {
                  header: 'Actions',
                  isHeaderHidden: true,
                  cell: (schedule) => (
                    <div className="row-actions">
                      <ScheduleControls schedule={schedule} size="small" />
                    </div>
                  ),
                },
              ]}
            />
          )}
        </Paged>
      </Card>
    </View>
  );
}
