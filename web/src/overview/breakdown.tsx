import { keepPreviousData, useQuery } from '@tanstack/react-query';
import type { Figures } from 'gannet-scraper/client';
import { GitBranch } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useSession } from '../app/session.js';
import { scraperHref } from '../jobs/job-parts.js';
import { formatCost, formatDuration, formatNumber } from '../ui/format.js';
import { Segmented } from '../ui/segmented.js';
import { EmptyState, Loaded } from '../ui/states.js';
import { Table } from '../ui/table.js';
import { chosen, useUrlState, withQuery } from '../ui/url-state.js';
import { Card } from '../ui/view.js';
import { type Scope, SLOW_REFRESH_MS } from './scope.js';
import { SuccessRate } from './success-rate.js';

const GROUPS = [
  { id: 'client', label: 'Client' },
  { id: 'type', label: 'Job type' },
  { id: 'version', label: 'Scraper version' },
] as const;

type Group = (typeof GROUPS)[number]['id'];
type Row = Figures & { name: string; href: string; note?: string };

export function Breakdown({ scope }: { scope: Scope }): ReactNode {
  const { gannet, can } = useSession();
  const [{ by }, change] = useUrlState('by');
  const group = chosen(by, ['client', 'type', 'version']) ?? (can('admin') ? 'client' : 'type');
  const read = async (signal: AbortSignal): Promise<Row[]> => {
    const filter = { ...scope, signal };
    if (group === 'type')
      return (await gannet.stats.byType(filter)).map((row) => ({
        ...row,
        name: row.type,
        href: withQuery('/jobs', { type: row.type, client: scope.client }),
      }));
    if (group === 'version')
      return (await gannet.stats.byVersion(filter)).map((row) => ({
        ...row,
        name: `${row.scraper} ${row.version}`,
        href: scraperHref(row.scraper, row.client),
        note: can('admin') ? row.client : undefined,
      }));
    return (await gannet.stats.byClient(filter)).map((row) => ({
      ...row,
      name: row.client,
      href: withQuery('/jobs', { client: row.client }),
      note: row.purposes.map(({ purpose, jobs }) => `${purpose} (${formatNumber(jobs)})`).join(', '),
    }));
  };
  const query = useQuery({
    queryKey: ['breakdown', group, scope],
    queryFn: ({ signal }) => read(signal),
    placeholderData: keepPreviousData,
    refetchInterval: SLOW_REFRESH_MS,
  });
  return (
    <Card
      title="Where the work went"
      isFlush
      actions={
        <Segmented<Group>
          label="Group by"
          options={GROUPS}
          value={group}
          onChange={(id) => change({ by: id }, { replace: true })}
        />
      }
    >
      <Loaded query={query}>
        {(rows) => (
          <Table
            label="Figures by group"
            rows={rows}
            keyOf={({ href, name }) => href + name}
            empty={
              <EmptyState icon={GitBranch} title="No scraper ran in this period">
                A job that runs a saved scraper is counted under its version.
              </EmptyState>
            }
            columns={[
              {
                header: 'Name',
                isWide: true,
                cell: ({ name, href, note }) => (
                  <>
                    <Link className="truncate entry-name" href={href}>
                      {name}
                    </Link>
                    <span className="truncate muted small" title={note}>
                      {note}
                    </span>
                  </>
                ),
              },
              { header: 'Jobs', isNumeric: true, cell: ({ jobs }) => formatNumber(jobs) },
              { header: 'Failed jobs', isNumeric: true, cell: ({ failed }) => formatNumber(failed) },
              { header: 'Pages', isNumeric: true, cell: ({ pages }) => formatNumber(pages) },
              { header: 'Page success', isNumeric: true, cell: (row) => <SuccessRate figures={row} /> },
              {
                header: 'Average job',
                isNumeric: true,
                cell: ({ averageDurationMs }) => formatDuration(averageDurationMs),
              },
              { header: 'Model cost', isNumeric: true, cell: ({ costUsd }) => formatCost(costUsd || null) },
            ]}
          />
        )}
      </Loaded>
    </Card>
  );
}
