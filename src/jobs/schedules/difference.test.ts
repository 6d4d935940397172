import fc from 'fast-check';
import { expect, test } from 'vitest';
import { nextRunAfter } from './cron.js';
import { contentOf, differences } from './difference.js';

const SEEDED = { seed: 1, numRuns: 200 };

test('an item is followed through its list by its identity', () => {
  const before = [
    { sku: 'a', price: 1 },
    { sku: 'b', price: 2 },
    { sku: 'c', price: 3 },
  ];
  const after = [
    { sku: 'd', price: 4 },
    { sku: 'b', price: 5 },
    { sku: 'a', price: 1 },
  ];
  expect(differences(before, after)).toEqual([
    { path: '/1/price', kind: 'changed', before: 2, after: 5 },
    { path: '/0', kind: 'new', after: after[0] },
    { path: '/2', kind: 'gone', before: before[2] },
  ]);
});

test('a field that becomes null is gone, and its name is escaped', () => {
  expect(differences({ 'a/b': 0, c: null }, { 'a/b': null, d: false })).toEqual([
    { path: '/a~1b', kind: 'gone', before: 0 },
    { path: '/d', kind: 'new', after: false },
  ]);
});

test('text shows only the lines that differ, and a long line from near its change', () => {
  expect(differences('# Shop\n\nIn stock\n\nBye', '# Shop\n\nSold out\n\nBye')).toMatchObject([
    { before: 'In stock', after: 'Sold out' },
  ]);
  const [change] = differences(`${'x'.repeat(9000)}old`, `${'x'.repeat(9000)}new`);
  expect(change?.after).toMatch(/^…x{200}new$/);
});

test('ignored fields count for nothing, at any place in a list', () => {
  expect(differences([{ n: 1, views: 1 }], [{ n: 1, views: 2 }], ['/*/views'])).toEqual([]);
});

test('how a page was fetched is no part of its content', () => {
  const page = (at: number) => ({
    url: '/',
    markdown: 'Hi',
    durationMs: at,
    fetchedAt: `${at}`,
    screenshot: `${at}`,
    metadata: { title: 'T' },
  });
  expect(differences(contentOf(page(1)), contentOf(page(2)))).toEqual([]);
});

test('a list in another order has not changed, and one with an item more has', () => {
  fc.assert(
    fc.property(fc.array(fc.jsonValue({ maxDepth: 2 })), fc.jsonValue({ maxDepth: 2 }), (list, extra) => {
      expect(differences(list, list.toReversed())).toEqual([]);
      expect(differences(list, [extra, ...list])).toMatchObject([{ kind: 'new' }]);
    }),
    SEEDED,
  );
});

test('a daily run is neither dropped nor doubled when the clocks change', () => {
  const next = (after: string) =>
    new Date(
      nextRunAfter({ cron: '30 2 * * *', timezone: 'Europe/Paris' }, Date.parse(after)) ?? 0,
    ).toISOString();
  expect(next('2027-03-27T01:30:00Z')).toBe('2027-03-28T01:00:00.000Z');
  expect(next('2027-10-31T00:30:00Z')).toBe('2027-11-01T01:30:00.000Z');
});
