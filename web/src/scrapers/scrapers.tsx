import { useQuery } from '@tanstack/react-query';
import type { Scraper } from 'gannet-scraper/client';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { useSession } from '../app/session.js';
import { scraperHref } from '../jobs/job-parts.js';
import { PeriodChoice, usePeriod } from '../overview/period.js';
import { SuccessRate } from '../overview/success-rate.js';
import { Badge } from '../ui/badge.js';
import { formatNumber } from '../ui/format.js';
import { Paged } from '../ui/paged.js';
import { ErrorNotice, Notice } from '../ui/states.js';
import { Table } from '../ui/table.js';
import { Card, View } from '../ui/view.js';
import { inOrder, standingOf } from './versions.js';

export default function Scrapers(): ReactNode {
  const { gannet, can, client: own } = useSession();
  const period = usePeriod('30d');
  const figures = useQuery({
    queryKey: ['by version', period.id],
    queryFn: ({ signal }) => gannet.stats.byVersion({ period: period.id, signal }),
  });
  const sum = ({ name, client }: Scraper, figure: 'jobs' | 'pages' | 'failedPages'): number =>
    (figures.data ?? [])
      .filter((row) => row.scraper === name && row.client === (client ?? own.id))
      .reduce((total, row) => total + row[figure], 0);
  return (
    <View
      title="Scrapers"
      description="Flows and recipes kept under a name, in versions that share the traffic."
      actions={<PeriodChoice period={period} />}
    >
      <ErrorNotice error={figures.error} onRetry={() => figures.refetch()} />
      <Card isFlush>
        <Paged queryKey={['scrapers']} list={(page) => gannet.scrapers.list(page)}>
          {(scrapers) => (
            <>
              {scrapers.every(({ client }) => client === null) && (
                <Notice title="No scraper of your own yet">
                  Learn a recipe from example values in the <Link href="/?mode=learn">Playground</Link>, and
                  save it. The built-in ones below need no set-up.
                </Notice>
              )}
              <Table
                label="Scrapers"
                rows={scrapers}
                keyOf={({ name, client }) => `${name}/${client}`}
                columns={[
                  {
                    header: 'Scraper',
                    isWide: true,
                    cell: ({ name, client, description }) => (
                      <>
                        <Link className="truncate entry-name" href={scraperHref(name, client)}>
                          {name}
                        </Link>
                        <span className="truncate muted small">{description}</span>
                      </>
                    ),
                  },
                  can('admin') && { header: 'Client', cell: ({ client }) => client },
                  { header: 'Live versions', cell: (scraper) => <LiveVersions scraper={scraper} /> },
                  {
                    header: 'Jobs',
                    isNumeric: true,
                    cell: (scraper) => formatNumber(figures.data && sum(scraper, 'jobs')),
                  },
                  {
                    header: 'Page success',
                    isNumeric: true,
                    cell: (scraper) => (
                      <SuccessRate
                        figures={{ pages: sum(scraper, 'pages'), failedPages: sum(scraper, 'failedPages') }}
                      />
                    ),
                  },
                ]}
              />
            </>
          )}
        </Paged>
      </Card>
    </View>
  );
}

function LiveVersions({ scraper }: { scraper: Scraper }): ReactNode {
  if (scraper.client === null) return <Badge>built in</Badge>;
  return inOrder(scraper)
    .filter(({ deprecatedAt }) => !deprecatedAt)
    .map((version) => (
      <span key={version.version}>
        <Badge tone={standingOf(version).tone}>
          {version.version} {version.variant}, {version.trafficPercent}%
        </Badge>{' '}
      </span>
    ));
}
