import type { ReviewOverview } from 'gannet-scraper/client';
import type { ReactNode } from 'react';
import { BarChart, LineChart } from '../charts/charts.js';
import { dayLabel, monthLabel } from '../charts/labels.js';
import { count, formatNumber } from '../ui/format.js';
import { Segmented } from '../ui/segmented.js';
import { useUrlState } from '../ui/url-state.js';
import { Card } from '../ui/view.js';
import { optionsOf } from './words.js';

export const GRAINS = { day: 'Day', week: 'Week', month: 'Month' };

const MAX_SHOWN_PERIODS = 48;
const STARS = ['5', '4', '3', '2', '1'] as const;

const SENTIMENTS = [
  { id: 'positive', name: 'Praise', color: 'good' },
  { id: 'mixed', name: 'Both', color: 'warn' },
  { id: 'negative', name: 'Complaints', color: 'bad' },
  { id: 'neutral', name: 'Neither', color: 1 },
  { id: 'unclassified', name: 'Not classified', color: 'neutral' },
] as const;

type Props = { overview: ReviewOverview };

export function Timeline({ overview: { timeline, granularity, sentiment } }: Props): ReactNode {
  const [, change] = useUrlState('by');
  const periods = timeline.slice(-MAX_SHOWN_PERIODS);
  const axis = {
    labelName: GRAINS[granularity],
    labels: periods.map(({ period_start }) =>
      (granularity === 'month' ? monthLabel : dayLabel)(period_start),
    ),
    height: 11,
  };
  return (
    <Card
      title="Timeline"
      description={`Reviews and their average rating, in the ${periods.length < timeline.length ? 'last ' : ''}${count(periods.length, granularity)} up to the latest review.`}
      actions={
        <Segmented
          label="Timeline by"
          options={optionsOf(GRAINS)}
          value={granularity}
          onChange={(by) => change({ by }, { replace: true })}
        />
      }
    >
      <div className="columns wide-columns">
        <BarChart
          label={`Reviews in each ${granularity}`}
          {...axis}
          isStacked
          series={SENTIMENTS.filter(({ id }) => sentiment[id] > 0).map(({ id, name, color }) => ({
            name,
            color,
            values: periods.map((period) => period.sentiment[id]),
          }))}
        />
        <LineChart
          label={`Average rating in each ${granularity}`}
          {...axis}
          min={1}
          max={5}
          format={(rating) => `${formatNumber(rating)} ★`}
          series={[{ name: 'Average rating', values: periods.map(({ avg_rating }) => avg_rating) }]}
        />
      </div>
    </Card>
  );
}

export function Ratings({ overview: { rating_distribution } }: Props): ReactNode {
  return (
    <Card title="Ratings" description="Reviews by their stars.">
      <BarChart
        label="Reviews by rating"
        labelName="Rating"
        labels={STARS.map((stars) => count(Number(stars), 'star'))}
        series={[{ name: 'Reviews', values: STARS.map((stars) => rating_distribution[stars]) }]}
        isHorizontal
        height={11}
      />
    </Card>
  );
}

export function Sentiment({ overview: { sentiment } }: Props): ReactNode {
  return (
    <Card title="Sentiment" description="Reviews by what their text holds.">
      <BarChart
        label="Reviews by sentiment"
        labelName="Sentiment"
        labels={SENTIMENTS.map(({ name }) => name)}
        series={[
          {
            name: 'Reviews',
            values: SENTIMENTS.map(({ id }) => sentiment[id]),
            color: SENTIMENTS.map(({ color }) => color),
          },
        ]}
        isHorizontal
        height={11}
      />
    </Card>
  );
}
