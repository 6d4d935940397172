import fc from 'fast-check';
import { expect, it } from 'vitest';
import { estimateTokens } from '../../model/index.js';
import { mergeAnswers, splitMarkdown } from './index.js';

it('splits any text into parts that fit, and loses none of it', () => {
  const piece = fc.constantFrom(
    '# Title\n\n',
    'A sentence. ',
    '\n\n',
    '- item\n',
    '長い文。',
    '😀',
    'x'.repeat(90),
  );
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 60 }), fc.integer({ min: 5, max: 60 }), (pieces, room) => {
      const parts = splitMarkdown(pieces.join(''), room);
      expect(parts.join('')).toBe(pieces.join(''));
      expect(Math.max(...parts.map(estimateTokens))).toBeLessThanOrEqual(room);
    }),
    { seed: 3 },
  );
});

it('splits at headings before paragraphs', () => {
  const sections = ['One', 'Two'].map((title) => `## ${title}\n\n${'Some words here.\n\n'.repeat(3)}`);
  expect(splitMarkdown(sections.join(''), 35)).toEqual(sections);
});

it('merges answers: the first value stands, repeats go, and a record that was cut in two is joined', () => {
  const first = {
    title: 'Shop',
    phone: null,
    items: [
      { name: 'A', price: 1 },
      { name: 'B', price: null },
    ],
  };
  const second = {
    title: 'Part 2',
    phone: '555',
    items: [
      { price: 1, name: 'A' },
      { name: 'B', price: 2 },
      { name: 'C', price: 2 },
    ],
  };
  expect(mergeAnswers(first, second)).toEqual({
    title: 'Shop',
    phone: '555',
    items: [
      { name: 'A', price: 1 },
      { name: 'B', price: 2 },
      { name: 'C', price: 2 },
    ],
  });
});
