import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Findings } from './findings.js';

function merged(...pages) {
  const findings = new Findings();
  for (const [index, data] of pages.entries()) findings.add(`page ${index}`, data, {});
  const sources = Object.entries(findings.evidence).map(([pointer, { url }]) => [pointer, url]);
  return { data: findings.data, sources: Object.fromEntries(sources) };
}

test('fills gaps, and replaces no value, not even false or zero', () => {
  expect(merged({ a: 0, b: false, c: null, d: ' ' }, { a: 1, b: true, c: { 'x/y': 2 }, d: 'e' })).toEqual({
    data: { a: 0, b: false, c: { 'x/y': 2 }, d: 'e' },
    sources: { '/a': 'page 0', '/b': 'page 0', '/c/x~1y': 'page 1', '/d': 'page 1' },
  });
});

test('an item that says more about a known one completes it, and one that differs is another', () => {
  const { data, sources } = merged(
    [
      { name: 'Ada', role: null },
      { name: 'Bo', role: 'CTO' },
    ],
    [
      { name: 'Bo', role: 'Cook' },
      { name: 'ADA ', role: 'CEO' },
      { name: null, role: null },
    ],
  );
  expect(data).toEqual([
    { name: 'Ada', role: 'CEO' },
    { name: 'Bo', role: 'CTO' },
    { name: 'Bo', role: 'Cook' },
  ]);
  expect(sources).toMatchObject({ '/0/name': 'page 0', '/0/role': 'page 1', '/2/name': 'page 1' });
});

test('whatever comes later, each earlier value keeps its place and its source', () => {
  const value = fc.option(fc.constantFrom('a', 'b', 1));
  const item = fc.record({ name: value, note: value, tags: fc.array(value, { maxLength: 2 }) });
  const page = fc.record({ title: value, items: fc.array(item, { maxLength: 3 }) });
  const at = (data, pointer) =>
    pointer
      .split('/')
      .slice(1)
      .reduce((inner, key) => inner[key], data);
  fc.assert(
    fc.property(page, page, (first, second) => {
      const [before, after] = [merged(first), merged(first, second)];
      expect(after.sources).toMatchObject(before.sources);
      for (const pointer in before.sources) expect(at(after.data, pointer)).toBe(at(before.data, pointer));
      expect(merged(first, first)).toEqual(before);
    }),
    { seed: 7 },
  );
});
