import fc from 'fast-check';
import { expect, test } from 'vitest';
import { passagesOf } from './passages.js';

const cut = (text: string, ...spans: [string, number?][]) =>
  passagesOf(
    text,
    spans.map(([span_text, char_start]) => ({ span_text, char_start })),
  ).map((passage) => `${passage.spans.length}:${passage.text}`);

test('marks words at their offset, or where they first are if that is wrong', () => {
  expect(cut('slow, so slow', ['slow', 9])).toEqual(['0:slow, so ', '1:slow']);
  expect(cut('slow, so slow', ['slow', 3], ['cold'])).toEqual(['1:slow', '0:, so slow']);
});

test('joins spans that overlap', () => {
  expect(cut('cold, dear tea.', ['dear tea'], ['cold, dear'], ['ea', 7])).toEqual([
    '3:cold, dear tea',
    '0:.',
  ]);
});

test('never loses or repeats any text', () => {
  const words = (maxLength: number) =>
    fc.string({ unit: fc.constantFrom('a', 'b'), minLength: 1, maxLength });
  const span = fc.record({ span_text: words(4), char_start: fc.option(fc.nat(30), { nil: undefined }) });
  fc.assert(
    fc.property(words(24), fc.array(span), (text, spans) => {
      const parts = passagesOf(text, spans).map((passage) => passage.text);
      expect(parts.join('')).toBe(text);
    }),
    { seed: 1 },
  );
});
