import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseBoolean, parseDate, parseMoney, parseNumber } from './index.js';

describe('numbers', () => {
  test.each([
    ['1.299,00 €', undefined, 1299],
    ['$1,299', undefined, 1299],
    ['1,299', 'en', 1299],
    ['1,299', 'de', 1.299],
    ['1.299', 'pt_BR', 1299],
    ['1\u202f299,5', 'fr', 1299.5],
    ["CHF 1'299.50", 'de-CH', 1299.5],
    ['₹1,23,456', 'en-IN', 123456],
    ['0,125', undefined, 0.125],
    ['12 k', undefined, 12000],
    ['1.1M views', 'en', 1100000],
    ['$2.5m', 'en', 2500000],
    ['12 km', 'en', 12],
    ['5 m', 'en', 5],
    ['3.2万', 'ja', 32000],
    ['−4.5 °C', 'en', -4.5],
    ['-$5', 'en', -5],
    ['Model X-200', 'en', 200],
    ['$.99', 'en', 0.99],
    ['Rs.499', 'en', 499],
    ['4.5 out of 5 stars', 'en', 4.5],
    ['(1,024 reviews)', 'en', 1024],
    ['2 for $15', 'en', 15],
    ['١٢٣', 'ar', 123],
  ])('%s in %s is %d', (text, language, value) => {
    expect(parseNumber(text, language)).toEqual({ value });
  });

  test.each([
    ['1,299', undefined, 'could be 1299 or 1.299'],
    ['1.299 €', 'en', 'could be 1299 or 1.299'],
    ['$10 - $20', 'en', 'several numbers'],
    ['10–20 €', 'de', 'several numbers'],
    ['Call us', 'en', 'no number'],
    ['1.2.3', 'en', 'no number'],
    ['12345678901234567890', 'en', 'too many digits'],
  ])('%s in %s is not guessed at', (text, language, problem) => {
    expect(parseNumber(text, language)).toEqual({ value: null, problem: expect.stringContaining(problem) });
  });

  test('reads back whatever a language writes', () => {
    const languages = fc.constantFrom('en', 'de', 'fr', 'de-CH', 'en-IN', 'ru', 'es', 'sv', 'ja');
    const check = fc.property(fc.integer({ min: -1e9, max: 1e9 }), languages, (thousandths, language) => {
      const value = thousandths / 1000;
      expect(parseNumber(value.toLocaleString(language), language)).toEqual({ value });
    });
    fc.assert(check, { seed: 1, numRuns: 300 });
  });
});

test.each([
  ['1.299,00 €', 'de', 1299, 'EUR'],
  ['$1,299', 'en', 1299, 'USD'],
  ['$5', 'en-CA', 5, 'CAD'],
  ['$12 AUD', 'en', 12, 'AUD'],
  ['R$ 49,90', 'pt', 49.9, 'BRL'],
  ['199,- kr', 'sv', 199, 'SEK'],
  ['199 kr', 'en', 199, null],
  ['19.99', 'en', 19.99, null],
])('%s in %s is money', (text, language, amount, currency) => {
  expect(parseMoney(text, language)).toEqual({ value: { amount, currency } });
});

describe('dates', () => {
  test.each([
    ['14 May 2026', undefined, '2026-05-14'],
    ['Posted on Thursday, May 14th, 2026 at 3:05 pm', 'en', '2026-05-14T15:05:00'],
    ['2026-05-14T10:30:00.000+02:00', undefined, '2026-05-14T10:30:00+02:00'],
    ['Thu, 14 May 2026 10:30:00 GMT', undefined, '2026-05-14T10:30:00Z'],
    ['14. März 2026', 'de', '2026-03-14'],
    ['1er août 2026', undefined, '2026-08-01'],
    ['14 de mayo de 2026', 'es', '2026-05-14'],
    ['14 мая 2026 г.', 'ru', '2026-05-14'],
    ['2026年5月14日', 'ja', '2026-05-14'],
    ['03/04/2026', 'en-US', '2026-03-04'],
    ['03/04/2026', 'en-GB', '2026-04-03'],
    ['03.04.26', undefined, '2026-04-03'],
    ['5/14/2026', undefined, '2026-05-14'],
    ['Sept. 2026', 'en', '2026-09'],
  ])('%s in %s is %s', (text, language, value) => {
    expect(parseDate(text, language)).toEqual({ value });
  });

  test.each([
    ['03/04/2026', 'could be 2026-04-03 or 2026-03-04'],
    ['31 February 2026', 'no date'],
    ['3 days ago', 'no date'],
    ['1 May 2026 to 3 May 2026', 'several dates'],
  ])('%s is not guessed at', (text, problem) => {
    expect(parseDate(text, 'en')).toEqual({ value: null, problem: expect.stringContaining(problem) });
  });
});

test.each([
  ['Yes', true],
  ['In stock (3 left)', true],
  ['https://schema.org/OutOfStock', false],
  ['Not available', false],
  ['nein', false],
  ['On order', null],
  ['November', null],
])('%s as a boolean is %s', (text, value) => {
  expect(parseBoolean(text).value).toBe(value);
});

test.each([parseNumber, parseMoney, parseDate, parseBoolean])('N/A is null with no problem (%#)', (parse) => {
  expect(parse(' N/A ')).toEqual({ value: null });
});
