import { keepPreviousData, useQuery } from '@tanstack/react-query';
import type { Client, ClientFigures } from 'gannet-scraper/client';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useGannet } from '../app/session.js';
import { PeriodChoice, usePeriod } from '../overview/period.js';
import { SuccessRate } from '../overview/success-rate.js';
import { count, formatCost, formatDuration, formatNumber } from '../ui/format.js';
import { Paged } from '../ui/paged.js';
import { ErrorNotice } from '../ui/states.js';
import { Table } from '../ui/table.js';
import { withQuery } from '../ui/url-state.js';
import { Card, View } from '../ui/view.js';
import { clientHref, Keys } from './keys.js';
import { NewKeyButton } from './new-key.js';

export default function Clients(): ReactNode {
  const { admin, stats } = useGannet();
  const period = usePeriod('30d');
  const figures = useQuery({
    queryKey: ['by client', period.id],
    queryFn: ({ signal }) => stats.byClient({ period: period.id, signal }),
    placeholderData: keepPreviousData,
  });
  const of = ({ id }: Client): ClientFigures | undefined => figures.data?.find(({ client }) => client === id);
  return (
    <View
      title="Clients and keys"
      description="A client sees only its own work. It comes into being with its first key."
      actions={<NewKeyButton />}
    >
      <Card title="Clients" isFlush actions={<PeriodChoice period={period} />}>
        <ErrorNotice error={figures.error} onRetry={() => figures.refetch()} />
        <Paged queryKey={['clients']} list={(page) => admin.clients(page)}>
          {(clients) => (
            <Table
              label="Clients"
              rows={clients}
              keyOf={({ id }) => id}
              columns={[
                {
                  header: 'Client',
                  isWide: true,
                  cell: ({ id, quota }) => (
                    <>
                      <Link className="truncate entry-name" href={clientHref(id)}>
                        {id}
                      </Link>
                      <span className="truncate muted small">{quotaOf(quota)}</span>
                    </>
                  ),
                },
                {
                  header: 'Jobs',
                  isNumeric: true,
                  cell: (client) => (
                    <Link href={withQuery('/jobs', { client: client.id })}>
                      {figures.data ? count(of(client)?.jobs ?? 0, 'job') : 'Open'}
                    </Link>
                  ),
                },
                { header: 'Pages', isNumeric: true, cell: (client) => formatNumber(of(client)?.pages) },
                {
                  header: 'Page success',
                  isNumeric: true,
                  cell: (client) => <SuccessRate figures={of(client)} />,
                },
                {
                  header: 'Browser time',
                  isNumeric: true,
                  cell: (client) => formatDuration(of(client)?.browserMs || null),
                },
                {
                  header: 'Model cost',
                  isNumeric: true,
                  cell: (client) => formatCost(of(client)?.costUsd || null),
                },
              ]}
            />
          )}
        </Paged>
      </Card>
      <Keys />
    </View>
  );
}

function quotaOf({ pages, costUsd }: Client['quota']): string {
  const limits = [pages !== null && count(pages, 'page'), costUsd !== null && formatCost(costUsd)].filter(
    Boolean,
  );
  return limits.length > 0 ? `${limits.join(' and ')} a month` : 'No quota';
}
