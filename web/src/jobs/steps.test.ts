import { expect, test } from 'vitest';
import { stepsOf } from './steps.js';

const line = (seq: number, at: string, status: string) => ({
  seq,
  at,
  level: 'info' as const,
  category: 'step',
  message: '',
  fields: { path: 'steps[0].steps[0]', type: 'click', status },
});
const shot = (name: string) => ({ kind: 'screenshot' as const, name, size: 1 });

test('a run shows its last attempt, with each turn of a loop beside its own screenshot', () => {
  const lines = [
    line(4, 'retry', 'failed'),
    line(3, 'retry', 'completed'),
    line(2, 'retry', 'completed'),
    line(1, 'first', 'failed'),
  ];
  const artifacts = ['001-start.png', '002-steps-0-steps-0-click.png', '003-steps-0-steps-0-click.png'].map(
    shot,
  );
  expect(
    stepsOf(lines, { artifacts }).map(({ seq, screenshot }) => [seq, screenshot?.name.slice(0, 3)]),
  ).toEqual([
    [2, '002'],
    [3, '003'],
    [4, undefined],
  ]);
});
