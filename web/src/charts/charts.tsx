import './charts.css';
import { type KeyboardEvent, lazy, type ReactNode, Suspense, useState } from 'react';
import { Button } from '../ui/button.js';
import { formatNumber } from '../ui/format.js';
import { Loading } from '../ui/states.js';
import { Table } from '../ui/table.js';
import { type BarOptions, type ChartProps, colorsOf, type Drawing } from './types.js';

const Canvas = lazy(() => import('./canvas.js'));

const STEPS: Record<string, number> = {
  ArrowLeft: -1,
  ArrowUp: -1,
  ArrowRight: 1,
  ArrowDown: 1,
  Home: -Infinity,
  End: Infinity,
};

export function BarChart(props: ChartProps & BarOptions): ReactNode {
  return <Chart kind="bar" {...props} />;
}

/** Series are told apart by their dashes as well as their colours. */
export function LineChart(props: ChartProps): ReactNode {
  return <Chart kind="line" {...props} />;
}

/** The arrow keys read out each point, and the same values can be shown as a table. */
function Chart(drawing: Drawing): ReactNode {
  const { label, labelName, labels, series, format = formatNumber, height = 13 } = drawing;
  const [isTable, setTable] = useState(false);
  const [point, setPoint] = useState<number>();
  const textOf = (value: number | null | undefined): string => (value == null ? '–' : format(value));
  const move = (event: KeyboardEvent): void => {
    const step = STEPS[event.key];
    if (!step) return;
    event.preventDefault();
    setPoint(Math.max(0, Math.min(labels.length - 1, (point ?? (step > 0 ? -1 : labels.length)) + step)));
  };
  const explorable = { role: 'group', tabIndex: 0, onKeyDown: move, onBlur: () => setPoint(undefined) };
  return (
    <div className="chart">
      {isTable ? (
        <div className="chart-table" style={{ height: `${height}rem` }}>
          <Table
            label={label}
            rows={labels}
            columns={[
              { header: labelName, cell: (name) => name },
              ...series.map(({ name, values }) => ({
                header: name,
                isNumeric: true,
                cell: (_: string, index: number) => textOf(values[index]),
              })),
            ]}
          />
        </div>
      ) : (
        <div
          className="chart-plot"
          style={{ height: `${height}rem` }}
          {...explorable}
          {...{ 'aria-label': `${label}. The arrow keys read its values.` }}
        >
          <Suspense fallback={<Loading />}>
            <Canvas drawing={drawing} point={point} />
          </Suspense>
          <p className="visually-hidden" aria-live="polite">
            {point !== undefined &&
              `${labels[point]}: ${series.map(({ name, values }) => `${name} ${textOf(values[point])}`).join(', ')}`}
          </p>
        </div>
      )}
      <div className="chart-foot">
        {series.length > 1 &&
          series.map((one, place) => (
            <span
              key={one.name}
              className="chart-key"
              data-kind={drawing.kind}
              data-dashed={place % 2 === 1 || undefined}
            >
              <i style={{ color: colorsOf(one, place)[0] }} /> {one.name}
            </span>
          ))}
        <Button size="small" variant="quiet" onPress={() => setTable(!isTable)}>
          {isTable ? 'Show as chart' : 'Show as table'}
          <span className="visually-hidden">: {label}</span>
        </Button>
      </div>
    </div>
  );
}
