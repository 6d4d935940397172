import { keepPreviousData, type UseQueryResult, useQuery } from '@tanstack/react-query';
import type { ReviewOverview } from 'gannet-scraper/client';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { Figures } from '../ui/figures.js';
import { formatNumber, formatPercent } from '../ui/format.js';
import { Paged } from '../ui/paged.js';
import { Loaded } from '../ui/states.js';
import { Table } from '../ui/table.js';
import { chosen, useUrlState } from '../ui/url-state.js';
import { Card } from '../ui/view.js';
import { Findings } from './findings.js';
import { GRAINS, Ratings, Sentiment, Timeline } from './review-charts.js';
import { Stars } from './review-parts.js';
import { businessHref, REFRESH_MS, type Scope, useUrt } from './scope.js';
import { Topics } from './topics.js';
import { keysOf } from './words.js';

export function useOverview(scope: Scope): UseQueryResult<ReviewOverview> {
  const { urt } = useUrt();
  const granularity = chosen(useUrlState('by')[0].by, keysOf(GRAINS)) ?? 'month';
  return useQuery({
    queryKey: ['review overview', scope, granularity],
    queryFn: ({ signal }) => urt.analytics.overview({ business_id: scope.business, granularity, signal }),
    placeholderData: keepPreviousData,
    refetchInterval: REFRESH_MS,
  });
}

export function Summary({ scope }: { scope: Scope }): ReactNode {
  return (
    <Loaded query={useOverview(scope)}>
      {(overview) => (
        <>
          {!scope.business && <Businesses client={scope.client} />}
          <Findings scope={scope} overview={overview} />
          <Totals overview={overview} />
          <Timeline overview={overview} />
          <Topics scope={scope} topics={overview.topics} />
          <div className="columns wide-columns">
            <Ratings overview={overview} />
            <Sentiment overview={overview} />
          </div>
        </>
      )}
    </Loaded>
  );
}

function Totals({ overview }: { overview: ReviewOverview }): ReactNode {
  const { review_count, avg_rating, sentiment, response_rate, open_issues } = overview;
  const classified = review_count - sentiment.unclassified;
  const complaining = classified > 0 ? (sentiment.negative + sentiment.mixed) / classified : null;
  return (
    <Figures
      figures={[
        { label: 'Average rating', value: formatNumber(avg_rating), note: <Stars rating={avg_rating} /> },
        {
          label: 'Reviews',
          value: formatNumber(review_count),
          note: `${formatPercent(response_rate)} answered by the owner`,
        },
        {
          label: 'With a complaint',
          value: formatPercent(complaining),
          note: `of the ${formatNumber(classified)} that are classified`,
        },
        { label: 'Open issues', value: formatNumber(open_issues) },
      ]}
    />
  );
}

function Businesses({ client }: Scope): ReactNode {
  const { urt } = useUrt();
  return (
    <Card isFlush>
      <Paged queryKey={['business list', client]} limit={10} list={(page) => urt.businesses.list(page)}>
        {(businesses) =>
          businesses.length > 0 && (
            <Table
              label="Businesses"
              rows={businesses}
              keyOf={({ business_id }) => business_id}
              columns={[
                {
                  header: 'Business',
                  isWide: true,
                  cell: ({ business_id: business, name }) => (
                    <Link className="truncate entry-name" href={businessHref({ client, business })}>
                      {name}
                    </Link>
                  ),
                },
                { header: 'Rating', isNumeric: true, cell: (one) => formatNumber(one.avg_rating) },
                { header: 'Reviews', isNumeric: true, cell: (one) => formatNumber(one.review_count) },
                { header: 'Open issues', isNumeric: true, cell: (one) => formatNumber(one.open_issues) },
              ]}
            />
          )
        }
      </Paged>
    </Card>
  );
}
