import { decodeHTML, decodeHTMLAttribute } from 'entities/decode';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { decodeAttribute, decodeText } from './references.js';

const PIECES = [
  ...'&&#;=x _9',
  '&amp',
  '&quot;',
  'quot;',
  '&copy',
  '&not',
  'in',
  '&#38',
  '&#x1F426',
  '&Auml',
];

it('decodes character references one by one as they are decoded in a whole text', () => {
  const texts = fc.array(fc.constantFrom(...PIECES), { maxLength: 8 }).map((pieces) => pieces.join(''));
  fc.assert(
    fc.property(texts, (text) => {
      expect(decodeText(text)).toBe(decodeHTML(text));
      expect(decodeAttribute(text)).toBe(decodeHTMLAttribute(text));
    }),
    { seed: 1, numRuns: 3000 },
  );
});
