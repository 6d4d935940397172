import { expect, test } from 'vitest';
import { leadOf } from './versions.js';

const results = (pages: number, failedPages: number) => ({ pages, failedPages });

test('a version leads or trails only by more than chance would give', () => {
  expect(leadOf(results(98, 2), results(850, 150))).toBeCloseTo(0.13);
  expect(leadOf(results(70, 30), results(950, 50))).toBeCloseTo(-0.25);
  expect(leadOf(results(29, 1), results(90, 10))).toBeUndefined();
  expect(leadOf(results(5, 0), results(10, 90))).toBeUndefined();
  expect(leadOf(results(50, 0), results(50, 0))).toBeUndefined();
});
