import type { Figures as Numbers, Overview } from 'gannet-scraper/client';
import type { ReactNode } from 'react';
import { BarChart, LineChart } from '../charts/charts.js';
import { Figures } from '../ui/figures.js';
import { count, formatCost, formatDuration, formatNumber, formatPercent } from '../ui/format.js';
import { Card } from '../ui/view.js';
import { axisOf } from './period.js';

/** A smaller change is shown as none. */
const LEAST_CHANGE = 0.0005;

export function Totals({ overview: { totals, previous } }: { overview: Overview }): ReactNode {
  const growth = (name: keyof Numbers): number | undefined => {
    const [now, before] = [totals[name], previous?.[name]];
    return now !== null && before ? now / before - 1 : undefined;
  };
  const gain =
    totals.pageSuccessRate !== null && previous?.pageSuccessRate != null
      ? totals.pageSuccessRate - previous.pageSuccessRate
      : undefined;
  return (
    <Figures
      figures={[
        { label: 'Jobs', value: formatNumber(totals.jobs), note: <Change by={growth('jobs')} /> },
        { label: 'Pages scraped', value: formatNumber(totals.pages), note: <Change by={growth('pages')} /> },
        {
          label: 'Page success rate',
          value: formatPercent(totals.pageSuccessRate),
          note: <Change by={gain} isRate />,
        },
        {
          label: 'Average job',
          value: formatDuration(totals.averageDurationMs),
          note: <Change by={growth('averageDurationMs')} />,
        },
        {
          label: 'Model cost',
          value: formatCost(totals.costUsd),
          note: count(totals.inputTokens + totals.outputTokens, 'token'),
        },
      ]}
    />
  );
}

/** Only a rate's rise is good and its fall bad. More or fewer jobs is neither. */
function Change({ by, isRate }: { by: number | undefined; isRate?: boolean }): ReactNode {
  if (by === undefined) return 'Nothing earlier to compare';
  if (Math.abs(by) < LEAST_CHANGE) return 'As in the period before';
  const size = isRate ? `${formatNumber(Math.abs(by) * 100)} points` : formatPercent(Math.abs(by));
  return (
    <>
      <strong className="toned" data-tone={isRate ? (by > 0 ? 'good' : 'bad') : 'neutral'}>
        {by > 0 ? '+' : '−'}
        {size}
      </strong>{' '}
      on the period before
    </>
  );
}

export function Trends({ overview }: { overview: Overview }): ReactNode {
  const axis = axisOf(overview);
  const of = (name: keyof Numbers): (number | null)[] => overview.series.map((point) => point[name]);
  const each = axis.labelName.toLowerCase();
  return (
    <div className="columns wide-columns">
      <Card title="Jobs" description={`That ended in each ${each}`}>
        <BarChart
          {...axis}
          label={`Jobs that ended in each ${each}`}
          isStacked
          series={[
            { name: 'Completed', values: of('completed'), color: 1 },
            { name: 'Failed', values: of('failed'), color: 'bad' },
            { name: 'Cancelled', values: of('cancelled'), color: 'neutral' },
          ]}
        />
      </Card>
      <Card title="Success rate" description="A batch completes even if some of its pages fail">
        <LineChart
          {...axis}
          label={`Success rate in each ${each}`}
          format={formatPercent}
          max={1}
          series={[
            { name: 'Pages', values: of('pageSuccessRate') },
            { name: 'Jobs', values: of('successRate'), color: 'neutral' },
          ]}
        />
      </Card>
    </div>
  );
}
