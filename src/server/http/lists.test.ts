import fc from 'fast-check';
import { expect, test } from 'vitest';
import { listOf, numberedListQuery } from './lists.js';

test('following `next` gives every row once, and never an empty page after the first', async () => {
  const rows = fc
    .uniqueArray(fc.integer({ min: 1, max: 999_999_999 }))
    .map((all) => all.sort((a, b) => a - b));
  const property = fc.asyncProperty(rows, fc.integer({ min: 1, max: 5 }), async (all, limit) => {
    const pages: number[][] = [];
    for (let next: string | null | undefined; next !== null; ) {
      const { cursor = 0 } = numberedListQuery.parse({ cursor: next });
      const page = await listOf(
        all.filter((row) => row > cursor),
        limit,
        String,
        (row) => row % 7 === 0,
      );
      pages.push(page.data);
      next = page.next;
    }
    expect(pages.flat()).toEqual(all);
    expect(pages.slice(1).every(({ length }) => length > 0 && length <= limit)).toBe(true);
  });
  await fc.assert(property, { seed: 1 });
});
