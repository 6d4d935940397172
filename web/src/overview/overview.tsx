import './overview.css';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { ChartColumn } from 'lucide-react';
import type { ReactNode } from 'react';
import { ClientSelect } from '../admin/client-select.js';
import { useSession } from '../app/session.js';
import { LinkButton } from '../ui/button.js';
import { EmptyState, Loaded } from '../ui/states.js';
import { useUrlState } from '../ui/url-state.js';
import { Card, View } from '../ui/view.js';
import { Breakdown } from './breakdown.js';
import { Capacity, Running } from './now.js';
import { PeriodChoice, usePeriod } from './period.js';
import { Problems } from './problems.js';
import { NOW_REFRESH_MS, type Scope } from './scope.js';
import { Totals, Trends } from './trends.js';

export default function Overview(): ReactNode {
  const { gannet, can, client: own } = useSession();
  const period = usePeriod('24h');
  const client = useUrlState('client')[0].client || undefined;
  const scope: Scope = { period: period.id, client };
  const query = useQuery({
    queryKey: ['overview', scope],
    queryFn: ({ signal }) => gannet.stats.overview({ ...scope, signal }),
    placeholderData: keepPreviousData,
    refetchInterval: NOW_REFRESH_MS,
  });
  return (
    <View
      title="Overview"
      description={`The work of ${client ?? (can('admin') ? 'all clients' : own.id)} in the last ${period.label}, against the ${period.label} before.`}
      actions={
        <>
          <ClientSelect />
          <PeriodChoice period={period} />
        </>
      }
    >
      <Loaded query={query}>
        {(overview) => {
          const { jobs, pages, failedPages } = overview.totals;
          const isBusy = jobs + pages + failedPages > 0;
          return (
            <>
              {isBusy ? (
                <>
                  <Totals overview={overview} />
                  <Trends overview={overview} />
                </>
              ) : (
                <Card>
                  <EmptyState
                    icon={ChartColumn}
                    title={`No jobs in the last ${period.label}`}
                    action={
                      can('submit') && (
                        <LinkButton href="/" variant="primary">
                          Scrape a page
                        </LinkButton>
                      )
                    }
                  >
                    Once work has run, its volume, success rate and cost are shown here.
                  </EmptyState>
                </Card>
              )}
              <div className="columns wide-columns">
                <Problems scope={scope} since={overview.series[0]?.at.slice(0, 10)} />
                <div className="stack overview-now">
                  <Running client={client} now={overview.now} />
                  <Capacity now={overview.now} />
                </div>
              </div>
              {isBusy && <Breakdown scope={scope} />}
            </>
          );
        }}
      </Loaded>
    </View>
  );
}
