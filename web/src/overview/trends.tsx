import type { Figures as Numbers, Overview } from 'gannet-scraper/client';
import type { ReactNode } from 'react';
import { BarChart, LineChart } from '../charts/charts.js';
import { type Figure, Figures } from '../ui/figures.js';
import { count, formatCost, formatDuration, formatNumber, formatPercent } from '../ui/format.js';
import { Card } from '../ui/view.js';
import { axisOf } from './period.js';

type Format = (value: number | null) => string;

export function Totals({ overview: { totals, previous } }: { overview: Overview }): ReactNode {
  const figure = (label: string, name: keyof Numbers, format: Format): Figure => ({
    label,
    value: format(totals[name]),
    note: (
      <Change
        now={totals[name]}
        before={previous?.jobs ? previous[name] : null}
        format={format}
        isRate={name === 'pageSuccessRate'}
      />
    ),
  });
  return (
    <Figures
      figures={[
        figure('Jobs', 'jobs', formatNumber),
        figure('Pages scraped', 'pages', formatNumber),
        figure('Page success rate', 'pageSuccessRate', formatPercent),
        figure('Average job', 'averageDurationMs', formatDuration),
        {
          label: 'Model cost',
          value: formatCost(totals.costUsd),
          note: count(totals.inputTokens + totals.outputTokens, 'token'),
        },
      ]}
    />
  );
}

type ChangeProps = { now: number | null; before: number | null; format: Format; isRate: boolean };

/** Only a rate's rise is good and its fall bad. More or fewer jobs is neither. */
function Change({ now, before, format, isRate }: ChangeProps): ReactNode {
  if (now === null || before === null) return null;
  if (format(now) === format(before)) return 'As in the period before';
  return (
    <>
      <strong className="toned" data-tone={isRate ? (now > before ? 'good' : 'bad') : 'neutral'}>
        {now > before ? '↑ Up' : '↓ Down'}
      </strong>{' '}
      from {format(before)}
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
