import { useQuery } from '@tanstack/react-query';
import type { FieldChange, PageChange, ScheduleRun } from 'gannet-scraper/client';
import { Equal, Flag, Hourglass } from 'lucide-react';
import type { ReactNode } from 'react';
import { useGannet } from '../app/session.js';
import { capitalised, shortUrl } from '../jobs/job-parts.js';
import { Badge } from '../ui/badge.js';
import { count, formatMoment, formatNumber } from '../ui/format.js';
import { ExternalLink } from '../ui/links.js';
import { Paged } from '../ui/paged.js';
import { Segmented } from '../ui/segmented.js';
import { EmptyState, Loaded } from '../ui/states.js';
import { chosen, useUrlState } from '../ui/url-state.js';
import { Card } from '../ui/view.js';
import { CHANGE_KINDS, CHANGE_TONES, SCHEDULES_REFRESH_MS } from './schedule-parts.js';

const PAGES_SHOWN = 10;

/** The pages and fields of one run that differ from the run before. */
export function Changes({ scheduleId, runId }: { scheduleId: string; runId: string }): ReactNode {
  const { schedules } = useGannet();
  const [values, change] = useUrlState('kind');
  const query = useQuery({
    queryKey: ['run', runId],
    queryFn: ({ signal }) => schedules.getRun(scheduleId, runId, { signal }),
    refetchInterval: ({ state }) => state.data?.status === 'running' && SCHEDULES_REFRESH_MS,
  });
  const changes = query.data?.changes;
  const kinds = changes && !changes.isFirst ? CHANGE_KINDS.filter((one) => changes[one] > 0) : [];
  const kind = chosen(values.kind, kinds);
  const choice = kinds.length > 1 && (
    <Segmented
      label="Kind of change"
      options={['all', ...kinds].map((id) => ({ id, label: capitalised(id) }))}
      value={kind ?? 'all'}
      onChange={(id) => change({ kind: id === 'all' ? '' : id }, { replace: true })}
    />
  );
  return (
    <Card title="What changed" description={query.data && summaryOf(query.data)} isFlush actions={choice}>
      <Loaded query={query}>
        {(run) =>
          kinds.length === 0 ? (
            <NoChanges run={run} />
          ) : (
            <Paged
              queryKey={['changes', runId, kind]}
              list={(page) => schedules.changes(scheduleId, runId, { kind, ...page })}
              limit={PAGES_SHOWN}
            >
              {(pages) => (
                <ul className="changes">
                  {pages.map((page) => (
                    <ChangedPage key={page.url} page={page} />
                  ))}
                </ul>
              )}
            </Paged>
          )
        }
      </Loaded>
    </Card>
  );
}

function summaryOf({ createdAt, changes }: ScheduleRun): string {
  const run = `In the run of ${formatMoment(createdAt)}.`;
  if (!changes || changes.isFirst) return run;
  const unchecked =
    changes.unchecked > 0 ? `, and ${formatNumber(changes.unchecked)} could not be checked` : '';
  return `${run} ${count(changes.unchanged, 'page')} stayed the same${unchecked}.`;
}

function NoChanges({ run: { status, changes, reason } }: { run: ScheduleRun }): ReactNode {
  if (status === 'running')
    return <EmptyState icon={Hourglass} title="It is compared once its job has ended" />;
  if (!changes) {
    return (
      <EmptyState icon={Equal} tone="neutral" title="This run was not compared">
        {reason?.message}
      </EmptyState>
    );
  }
  if (!changes.isFirst) return <EmptyState icon={Equal} tone="good" title="No change was found" />;
  return (
    <EmptyState icon={Flag} title="The first run">
      It found {count(changes.new, 'page')}. The next run is compared with it.
    </EmptyState>
  );
}

function ChangedPage({ page: { url, kind, fields } }: { page: PageChange }): ReactNode {
  return (
    <li>
      <div className="change-head">
        <ExternalLink className="truncate entry-name" href={url}>
          {shortUrl(url)}
        </ExternalLink>
        <Badge tone={CHANGE_TONES[kind]}>{kind}</Badge>
      </div>
      {fields.map((field) => (
        <ChangedField key={field.kind + field.path} field={field} />
      ))}
    </li>
  );
}

function ChangedField({ field: { path, before, after } }: { field: FieldChange }): ReactNode {
  const textOf = (value: unknown): string => (typeof value === 'string' ? value : JSON.stringify(value));
  const has = (value: unknown): boolean => value !== undefined && value !== '';
  return (
    <div className="change-field">
      <code className="muted">{path}</code>
      <div>
        {has(before) && (
          <del data-tone="bad">
            <span className="visually-hidden">Before: </span>
            {textOf(before)}
          </del>
        )}
        {has(after) && (
          <ins data-tone="good">
            <span className="visually-hidden">After: </span>
            {textOf(after)}
          </ins>
        )}
      </div>
    </div>
  );
}
