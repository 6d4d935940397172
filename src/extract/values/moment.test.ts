import fc from 'fast-check';
import { expect, test } from 'vitest';
import { outOfFive, parseMoment, ratingIn } from './index.js';

const NOW = new Date('2026-03-31T15:20:10Z');
const read = (text: string, language?: string) => parseMoment(text, NOW, language).value;

test.each([
  ['3 days ago', '2026-03-28', 'day'],
  ['an hour ago', '2026-03-31T14:20', 'hour'],
  ['a month ago', '2026-02-28', 'month'],
  ['Edited a year ago', '2025-03-31', 'year'],
  ['two weeks ago on Google', '2026-03-17', 'week'],
  ['just now', '2026-03-31T15:20', 'minute'],
  ['yesterday', '2026-03-30', 'day'],
  ['vor 3 Tagen', '2026-03-28', 'day'],
  ['vor einem Jahr', '2025-03-31', 'year'],
  ['il y a un an', '2025-03-31', 'year'],
  ['Hace 2 meses', '2026-01-31', 'month'],
  ['2 anos atrás', '2024-03-31', 'year'],
  ['seminggu lalu', '2026-03-24', 'week'],
  ['setahun yang lalu', '2025-03-31', 'year'],
  ['неделю назад', '2026-03-24', 'week'],
  ['πριν από έναν χρόνο', '2025-03-31', 'year'],
  ['قبل شهرين', '2026-01-31', 'month'],
  ['قبل ٣ أسابيع', '2026-03-10', 'week'],
  ['قبل سنة', '2025-03-31', 'year'],
  ['לפני שנתיים', '2024-03-31', 'year'],
  ['לפני שבוע', '2026-03-24', 'week'],
  ['3 か月前', '2025-12-31', 'month'],
  ['2 週間前', '2026-03-17', 'week'],
  ['3달 전', '2025-12-31', 'month'],
  ['5 เดือนที่แล้ว', '2025-10-31', 'month'],
  ['2025-01-15T14:30:00+02:00', '2025-01-15T12:30', 'second'],
  ['2025-01-15 14:30', '2025-01-15T14:30', 'second'],
  ['15 January 2025', '2025-01-15', 'day'],
  ['May 2024', '2024-05-01', 'month'],
])('reads "%s" with no language given', (text, start, precision) => {
  expect(read(text)).toMatchObject({ at: expect.stringMatching(`^${start}`), precision });
});

test.each(['New', 'Local Guide', '', '99999999 years ago'])('finds no time in "%s"', (text) => {
  expect(read(text)).toBeNull();
});

test('reads back what each language writes', () => {
  const language = fc.constantFrom(...'de fr pl cs tr fi hu uk ar he hi vi ko zh bg lt sw ms'.split(' '));
  const unit = fc.constantFrom('minute', 'hour', 'day', 'week', 'month', 'year');
  fc.assert(
    fc.property(language, unit, fc.integer({ min: 1, max: 25 }), (tag, name, count) => {
      const written = new Intl.RelativeTimeFormat(tag).format(-count, name);
      expect(read(written, tag)).toEqual(read(`${count} ${name}s ago`));
    }),
    { seed: 12, numRuns: 600 },
  );
});

test.each([
  ['4', 4],
  ['4,5', 4.5],
  ['4.000', 4],
  ['8/10', 4],
  ['Rated 3.0 out of 5 stars', 3],
  ['5 つ星のうち 4', 4],
  ['90%', 4.5],
  ['★★★☆☆', 3],
  ['FOUR', 4],
  ['7', undefined],
  ['great', undefined],
])('reads the rating "%s"', (text, expected) => {
  const rating = ratingIn(text);
  expect(rating && outOfFive(rating)).toBe(expected);
});
