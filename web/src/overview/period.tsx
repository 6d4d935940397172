import type { Overview } from 'gannet-scraper/client';
import type { ReactNode } from 'react';
import { dayLabel, hourLabel } from '../charts/labels.js';
import { Segmented } from '../ui/segmented.js';
import { useUrlState } from '../ui/url-state.js';

const PERIODS = [
  { id: '24h', label: '24 hours' },
  { id: '7d', label: '7 days' },
  { id: '30d', label: '30 days' },
] as const;

export type Period = (typeof PERIODS)[number];

export function usePeriod(usual: Period['id']): Period {
  const [{ period }] = useUrlState('period');
  return PERIODS.find(({ id }) => id === period) ?? PERIODS.find(({ id }) => id === usual) ?? PERIODS[0];
}

export function PeriodChoice({ period }: { period: Period }): ReactNode {
  const [, change] = useUrlState('period');
  return (
    <Segmented label="Period" options={PERIODS} value={period.id} onChange={(id) => change({ period: id })} />
  );
}

/** The axis of time for a chart of `series`. */
export function axisOf({ period, series }: Overview): { labelName: string; labels: string[] } {
  const [labelName, label] = period === '24h' ? ['Hour', hourLabel] : ['Day', dayLabel];
  return { labelName, labels: series.map(({ at }) => label(at)) };
}
