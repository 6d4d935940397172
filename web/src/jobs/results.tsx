import { useQuery } from '@tanstack/react-query';
import type { Job } from 'gannet-scraper/client';
import { CircleCheck, Hourglass, Inbox, SearchX } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useGannet } from '../app/session.js';
import { Badge } from '../ui/badge.js';
import { Dialog } from '../ui/dialog.js';
import { Select } from '../ui/fields.js';
import { choices, Filters, SearchField } from '../ui/filters.js';
import { formatNumber } from '../ui/format.js';
import { Paged } from '../ui/paged.js';
import { EmptyState, Loaded } from '../ui/states.js';
import { Table } from '../ui/table.js';
import { given, useUrlState } from '../ui/url-state.js';
import { Card } from '../ui/view.js';
import { shortUrl } from './job-parts.js';
import { OrderSelect, useOrder } from './order.js';
import { outputKey } from './output-key.js';
import { JobResult, type Result } from './result.js';
import { FailureTable, ResultTable } from './result-tables.js';

const NO_MATCH = (
  <EmptyState icon={SearchX} title="Nothing matches">
    The search looks in each item’s URL.
  </EmptyState>
);

export function Results({ job }: { job: Job }): ReactNode {
  return <ResultList job={job} status="ok" empty={job.completed > 0 ? NO_MATCH : <NoResult job={job} />} />;
}

export function Failures({ job }: { job: Job }): ReactNode {
  const none = (
    <EmptyState
      icon={CircleCheck}
      tone="good"
      title={job.finishedAt ? 'Nothing failed' : 'Nothing has failed so far'}
    />
  );
  return (
    <ResultList
      job={job}
      status="failed"
      causes={job.summary.errors}
      empty={job.failed > 0 ? NO_MATCH : none}
    />
  );
}

type ListProps = { job: Job; status: 'ok' | 'failed'; causes?: Record<string, number>; empty: ReactNode };

function ResultList({ job, status, causes, empty }: ListProps): ReactNode {
  const { jobs } = useGannet();
  const [{ q, code }] = useUrlState('q', 'code');
  const [opened, open] = useState<Result>();
  const filter = { ...given({ url: q.trim(), code: causes && code }), status, order: useOrder() };
  const Shown = status === 'ok' ? ResultTable : FailureTable;
  return (
    <Card isFlush>
      <ItemFilters causes={causes}>
        <OrderSelect />
      </ItemFilters>
      <Paged
        queryKey={outputKey(job.id, 'results', filter)}
        list={(page) => jobs.results<Result>(job.id, { ...filter, ...page })}
      >
        {(results) => <Shown results={results} empty={empty} onOpen={open} />}
      </Paged>
      {opened && (
        <Dialog
          title={opened.row ? `Row ${opened.row}` : status === 'ok' ? 'Result' : 'Failed item'}
          isWide
          onClose={() => open(undefined)}
        >
          <JobResult job={job} result={opened} />
        </Dialog>
      )}
    </Card>
  );
}

export function Skipped({ job }: { job: Job }): ReactNode {
  const { jobs } = useGannet();
  const [{ q, code }] = useUrlState('q', 'code');
  const filter = { ...given({ url: q.trim(), code }), status: 'skipped' as const };
  return (
    <Card isFlush>
      <ItemFilters causes={job.summary.skips} />
      <Paged
        queryKey={outputKey(job.id, 'items', filter)}
        list={(page) => jobs.items(job.id, { ...filter, ...page })}
      >
        {(items) => (
          <Table
            label="Skipped URLs"
            rows={items}
            keyOf={({ seq }) => seq}
            empty={NO_MATCH}
            columns={[
              {
                header: 'URL',
                isWide: true,
                cell: ({ url, reason }) => (
                  <>
                    <span className="truncate" title={url}>
                      {shortUrl(url)}
                    </span>
                    <span className="muted small">{reason?.message}</span>
                  </>
                ),
              },
              { header: 'Cause', cell: ({ reason }) => <Badge>{reason?.code}</Badge> },
            ]}
          />
        )}
      </Paged>
    </Card>
  );
}

/** A job of one item shows it at once, with no list to open it from. */
export function SoleResult({ job }: { job: Job }): ReactNode {
  const { jobs } = useGannet();
  const query = useQuery({
    queryKey: outputKey(job.id, 'sole result'),
    queryFn: ({ signal }) => jobs.results<Result>(job.id, { limit: 1, signal }).page(),
  });
  return (
    <Card>
      <Loaded query={query}>
        {({ data: [result] }) => (result ? <JobResult job={job} result={result} /> : <NoResult job={job} />)}
      </Loaded>
    </Card>
  );
}

function ItemFilters({
  causes,
  children,
}: {
  causes?: Record<string, number>;
  children?: ReactNode;
}): ReactNode {
  const [{ q, code }, change] = useUrlState('q', 'code');
  return (
    <Filters>
      <SearchField
        label="Search by URL"
        value={q}
        onChange={(text) => change({ q: text }, { replace: true })}
      />
      {causes && (
        <Select
          label="Cause"
          isLabelHidden
          options={choices(
            'Any cause',
            Object.keys(causes),
            code,
            (name) => `${name} (${formatNumber(causes[name] ?? 0)})`,
          )}
          value={code}
          onChange={(id) => change({ code: id })}
        />
      )}
      {children}
    </Filters>
  );
}

function NoResult({ job }: { job: Job }): ReactNode {
  return job.finishedAt ? (
    <EmptyState icon={Inbox} tone="neutral" title="No results">
      The job ended with none. Its log tells how.
    </EmptyState>
  ) : (
    <EmptyState icon={Hourglass} title="No results yet">
      They appear here as they finish.
    </EmptyState>
  );
}
