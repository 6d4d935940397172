import { expect, test } from 'vitest';
import { constants, readRows, valuesOf } from './support/limits.js';

const rows = readRows();

test('every figure in docs/limits.md is the value of the constant beside it', () => {
  const compared = rows.map(({ what, stated, named }) => ({ what, stated, inCode: named.flatMap(valuesOf) }));

  expect(rows.length).toBeGreaterThan(200);
  expect(compared.filter(({ stated, inCode }) => stated.join() !== inCode.join())).toEqual([]);
});

test('every maximum in a limits.ts has a row in docs/limits.md', () => {
  const listed = new Set(rows.flatMap(({ named }) => named));
  const maxima = constants.filter(({ file, name }) => file.endsWith('/limits.ts') && name.startsWith('MAX_'));

  expect(maxima.filter((one) => !listed.has(one))).toEqual([]);
});
