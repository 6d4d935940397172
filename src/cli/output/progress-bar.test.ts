import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { formatDuration, ProgressBar } from './progress-bar.js';

beforeEach(() => {
  vi.useFakeTimers();
  vi.stubEnv('TERM', 'xterm');
});
afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllEnvs();
});

/** A resumed job that does two pages a second. */
function run(seconds, terminal = {}) {
  const written = [];
  const bar = new ProgressBar({ write: (text) => written.push(text), ...terminal });
  bar.update({ completed: 99, failed: 1, skipped: 3, total: 300 });
  for (let second = 1; second <= seconds; second++) {
    bar.update({ completed: 99 + 2 * second, failed: 1, skipped: 3, total: 300 });
    vi.advanceTimersByTime(1000);
  }
  return { bar, written };
}

test('a terminal shows the rate and the time left, and is clean afterwards', () => {
  const { bar, written } = run(10, { isTTY: true, columns: 100 });
  expect(written.at(-1)).toMatch(/█{9}░{15} 120\/300 pages, 2.0\/s, 1 min 30 s left, 1 failed, 3 skipped$/);
  written.length = 0;
  bar.log('A note');
  bar.stop();
  vi.advanceTimersByTime(1000);
  expect(written).toEqual(['\r\x1b[K', 'A note\n']);
});

test('never wraps on a narrow terminal', () => {
  expect(run(10, { isTTY: true, columns: 21 }).written.at(-1)).toBe('\r\x1b[K120/300 pages, 2.0/s');
});

test('a log gets nothing from a short job, and a plain line every ten seconds from a long one', () => {
  expect(run(9).written).toEqual([]);
  expect(run(10).written).toEqual(['120/300 pages, 2.0/s, 1 min 30 s left, 1 failed, 3 skipped\n']);
});

test('words durations', () => {
  expect([420, 59_600, 7_380_000].map(formatDuration)).toEqual(['0.4 s', '1 min 0 s', '2 h 3 min']);
});
