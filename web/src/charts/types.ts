/** A tone says good or bad. A number is a place in the palette of colours that mean nothing. */
export type ChartColor = 'good' | 'warn' | 'bad' | 'neutral' | 1 | 2 | 3 | 4 | 5;

export type Series = {
  name: string;
  /** One for each of the chart's `labels`. Null is no value, which a line passes over. */
  values: (number | null)[];
  /** By default, the next of the palette. A list colours each bar by itself. */
  color?: ChartColor | ChartColor[];
};

export type ChartProps = {
  /** What it shows, for those who cannot see it. */
  label: string;
  /** What `labels` are, such as "Day". */
  labelName: string;
  labels: string[];
  series: Series[];
  /** By default, as a whole number. */
  format?: (value: number) => string;
  /** Where the axis of values ends. By default it starts at 0 for bars, and fits the values otherwise. */
  min?: number;
  max?: number;
  /** In rem. */
  height?: number;
};

export type BarOptions = { isStacked?: boolean; isHorizontal?: boolean };

export type Drawing = ChartProps & BarOptions & { kind: 'bar' | 'line' };

const PALETTE = [1, 2, 3, 4, 5] as const;

export function colorsOf({ color }: Series, place: number): string[] {
  return [color ?? PALETTE[place % PALETTE.length]].flat().map((name) => `var(--chart-${name})`);
}
