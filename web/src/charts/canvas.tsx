import {
  BarController,
  BarElement,
  CategoryScale,
  Chart,
  LinearScale,
  LineController,
  LineElement,
  PointElement,
  Tooltip,
} from 'chart.js';
import { type ReactNode, useEffect, useRef, useSyncExternalStore } from 'react';
import { theme } from '../theme/theme.js';
import { configOf } from './config.js';
import type { Drawing } from './types.js';

Chart.register(
  BarController,
  BarElement,
  CategoryScale,
  LinearScale,
  LineController,
  LineElement,
  PointElement,
  Tooltip,
);
Chart.defaults.font.family = getComputedStyle(document.body).fontFamily;

const darkSystem = matchMedia('(prefers-color-scheme: dark)');

function onThemeChange(listener: () => void): () => void {
  darkSystem.addEventListener('change', listener);
  const stop = theme.subscribe(listener);
  return () => {
    darkSystem.removeEventListener('change', listener);
    stop();
  };
}

/** `point` is the one whose tooltip the keyboard has asked for. */
export default function Canvas({ drawing, point }: { drawing: Drawing; point?: number }): ReactNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const chart = useRef<Chart<'bar' | 'line'>>(undefined);
  // A canvas keeps its colours, so a new theme must draw it again.
  useSyncExternalStore(onThemeChange, () => `${theme.get()} ${darkSystem.matches}`);

  useEffect(() => {
    const element = canvas.current;
    if (!element) return;
    const config = configOf(drawing, (color) => {
      element.style.color = color;
      return getComputedStyle(element).color;
    });
    chart.current ??= new Chart(element, config);
    Object.assign(chart.current, { data: config.data, options: config.options }).update();
    const isShown = point !== undefined && point < drawing.labels.length;
    const active = isShown ? drawing.series.map((_, datasetIndex) => ({ datasetIndex, index: point })) : [];
    if (isShown || !element.matches(':hover'))
      chart.current.tooltip?.setActiveElements(active, { x: 0, y: 0 });
    chart.current.render();
  });

  useEffect(
    () => () => {
      chart.current?.destroy();
      chart.current = undefined;
    },
    [],
  );

  return <canvas ref={canvas} role="img" aria-label={drawing.label} />;
}
