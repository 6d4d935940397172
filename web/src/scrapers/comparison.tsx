import type { Scraper, VersionFigures } from 'gannet-scraper/client';
import type { ReactNode } from 'react';
import { BarChart } from '../charts/charts.js';
import type { ChartColor } from '../charts/types.js';
import { formatDuration, formatNumber, formatPercent } from '../ui/format.js';
import { Notice } from '../ui/states.js';
import { Card } from '../ui/view.js';
import { inOrder, leadOf, standingOf } from './versions.js';

const COLORS: Record<string, ChartColor> = { stable: 1, beta: 'warn', canary: 'good', deprecated: 'neutral' };

type Props = { scraper: Scraper; figures: VersionFigures[] };

/** Says which of the versions on trial does clearly better or worse than the stable one. */
export function Verdicts({ scraper, figures }: Props): ReactNode {
  const [stable, ...challengers] = inOrder(scraper)
    .filter(({ deprecatedAt }) => !deprecatedAt)
    .map(({ version }) => figures.find((row) => row.version === version));
  return challengers.map((challenger) => {
    const lead = stable && challenger && leadOf(challenger, stable);
    if (!stable || !challenger || !lead) return null;
    return (
      <Notice
        key={challenger.version}
        tone={lead > 0 ? 'good' : 'warn'}
        title={`${challenger.version} does ${lead > 0 ? 'better' : 'worse'} than the stable version`}
      >
        {formatPercent(challenger.pageSuccessRate)} of its{' '}
        {formatNumber(challenger.pages + challenger.failedPages)} pages succeeded, against{' '}
        {formatPercent(stable.pageSuccessRate)} for {stable.version}.
      </Notice>
    );
  });
}

export function Comparison({ scraper, figures }: Props): ReactNode {
  const rows = inOrder(scraper).flatMap((version) =>
    figures
      .filter((row) => row.version === version.version)
      .map((row) => ({ ...row, standing: standingOf(version).label })),
  );
  if (rows.length < 2) return null;
  const chart = (
    name: string,
    figure: 'pageSuccessRate' | 'msPerPage',
    format: (value: number) => string,
    max?: number,
  ): ReactNode => (
    <Card title={name}>
      <BarChart
        label={`${name} of each version`}
        labelName="Version"
        labels={rows.map(({ version, standing }) => `${version} ${standing}`)}
        series={[
          {
            name,
            values: rows.map((row) => row[figure]),
            color: rows.map(({ standing }) => COLORS[standing] ?? 'neutral'),
          },
        ]}
        isHorizontal
        height={2 + rows.length * 2.25}
        format={format}
        max={max}
      />
    </Card>
  );
  return (
    <div className="columns wide-columns">
      {chart('Page success rate', 'pageSuccessRate', formatPercent, 1)}
      {chart('Time per page', 'msPerPage', formatDuration)}
    </div>
  );
}
