import type { Job, LogLine } from 'gannet-scraper/client';
import { SearchX } from 'lucide-react';
import type { ReactNode } from 'react';
import { useGannet } from '../app/session.js';
import { Badge } from '../ui/badge.js';
import { Select } from '../ui/fields.js';
import { choices, Filters, SearchField } from '../ui/filters.js';
import { formatMoment } from '../ui/format.js';
import { Paged } from '../ui/paged.js';
import { EmptyState } from '../ui/states.js';
import { Table } from '../ui/table.js';
import { chosen, given, useUrlState } from '../ui/url-state.js';
import { Card } from '../ui/view.js';
import { capitalised } from './job-parts.js';
import { OrderSelect, useOrder } from './order.js';
import { outputKey } from './output-key.js';

const LINES_PER_PAGE = 100;
const CATEGORIES = ['job', 'page', 'step', 'sitemap', 'worker'];
const TONES = { debug: 'neutral', info: 'neutral', warn: 'warn', error: 'bad' } as const;
const LEVELS = [
  { id: '', label: 'Any level' },
  { id: 'warn', label: 'Warnings and errors' },
  { id: 'error', label: 'Errors' },
];

/** A step's message says these already. */
const REPEATED = ['path', 'type', 'status'];

const clock = new Intl.DateTimeFormat(undefined, { timeStyle: 'medium' });

export function Log({ job }: { job: Job }): ReactNode {
  const { jobs } = useGannet();
  const [{ q, category, level: wanted }, change] = useUrlState('q', 'level', 'category');
  const level = chosen(wanted, ['warn', 'error']);
  const filter = { ...given({ search: q.trim(), category }), level, order: useOrder() };
  return (
    <Card isFlush>
      <Filters>
        <SearchField
          label="Search the log"
          value={q}
          onChange={(text) => change({ q: text }, { replace: true })}
        />
        <Select
          label="Level"
          isLabelHidden
          options={LEVELS}
          value={level ?? ''}
          onChange={(id) => change({ level: id })}
        />
        <Select
          label="Category"
          isLabelHidden
          options={choices('Any category', CATEGORIES, category, capitalised)}
          value={category}
          onChange={(id) => change({ category: id })}
        />
        <OrderSelect />
      </Filters>
      <Paged
        queryKey={outputKey(job.id, 'log', filter)}
        list={(page) => jobs.logs(job.id, { ...filter, ...page })}
        limit={LINES_PER_PAGE}
      >
        {(lines) => (
          <div className="top-aligned">
            <Table
              label="Log"
              rows={lines}
              keyOf={({ seq }) => seq}
              empty={
                <EmptyState icon={SearchX} title="No line matches">
                  The log tells of the job’s progress, its failed pages and a flow’s steps.
                </EmptyState>
              }
              columns={[
                {
                  header: 'Time',
                  cell: ({ at }) => (
                    <time className="muted" dateTime={at} title={formatMoment(at)}>
                      {clock.format(new Date(at))}
                    </time>
                  ),
                },
                { header: 'Level', cell: (line) => <Badge tone={TONES[line.level]}>{line.level}</Badge> },
                { header: 'Category', cell: (line) => line.category },
                { header: 'Message', isWide: true, cell: (line) => <Message line={line} /> },
              ]}
            />
          </div>
        )}
      </Paged>
    </Card>
  );
}

function Message({ line: { message, category, fields = {} } }: { line: LogLine }): ReactNode {
  const shown = Object.entries(fields).filter(([name]) => category !== 'step' || !REPEATED.includes(name));
  return (
    <>
      <p className="written">{message}</p>
      {shown.length > 0 && (
        <code className="muted">
          {shown
            .map(([name, value]) => `${name}=${typeof value === 'string' ? value : JSON.stringify(value)}`)
            .join('  ')}
        </code>
      )}
    </>
  );
}
