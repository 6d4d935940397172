import type { ChartConfiguration, ChartDataset } from 'chart.js';
import { formatNumber } from '../ui/format.js';
import { colorsOf, type Drawing } from './types.js';

type Kind = Drawing['kind'];

/** Turns a CSS colour, such as `var(--line)`, into one that a canvas takes. */
type Paint = (color: string) => string;

export function configOf(drawing: Drawing, paint: Paint): ChartConfiguration<Kind> {
  const { kind, labels, format = formatNumber, min, max, isStacked: stacked, isHorizontal } = drawing;
  const [text, muted, line, surface] = ['text', 'muted', 'line', 'surface'].map((name) =>
    paint(`var(--${name})`),
  );
  const labelAxis = {
    stacked,
    grid: { display: false },
    border: { color: line },
    ticks: { color: muted, maxRotation: 0, autoSkip: !isHorizontal, autoSkipPadding: 20 },
  };
  const valueAxis = {
    stacked,
    min,
    max,
    grid: { color: line, drawTicks: false },
    border: { display: false },
    ticks: {
      color: muted,
      padding: 8,
      maxRotation: 0,
      maxTicksLimit: 5,
      precision: drawing.format ? undefined : 0,
      callback: (value: number | string) => format(Number(value)),
    },
  };
  return {
    type: kind,
    data: { labels, datasets: datasetsOf(drawing, paint) },
    options: {
      animation: false,
      maintainAspectRatio: false,
      indexAxis: isHorizontal ? 'y' : 'x',
      interaction: { mode: 'index', intersect: false, axis: isHorizontal ? 'y' : 'x' },
      scales: isHorizontal ? { x: valueAxis, y: labelAxis } : { x: labelAxis, y: valueAxis },
      plugins: {
        tooltip: {
          backgroundColor: surface,
          borderColor: line,
          borderWidth: 1,
          titleColor: text,
          bodyColor: text,
          padding: 10,
          boxPadding: 4,
          usePointStyle: true,
          filter: ({ raw }) => raw !== null,
          callbacks: { label: ({ dataset, raw }) => `${dataset.label}: ${format(Number(raw))}` },
        },
      },
    },
  };
}

function datasetsOf({ kind, series, isStacked }: Drawing, paint: Paint): ChartDataset<Kind>[] {
  return series.map((one, place) => {
    const colors = colorsOf(one, place).map(paint);
    const shared = { label: one.name, data: one.values, backgroundColor: colors };
    if (kind === 'bar') return { ...shared, borderRadius: isStacked ? 2 : 4, maxBarThickness: 32 };
    return {
      ...shared,
      borderColor: colors[0],
      borderWidth: 2,
      borderDash: place % 2 === 1 ? [5, 4] : [],
      cubicInterpolationMode: 'monotone',
      // A lone point has no line to show it.
      pointRadius: one.values.filter((value) => value !== null).length === 1 ? 4 : 1.5,
      spanGaps: true,
      clip: 6,
    };
  });
}
