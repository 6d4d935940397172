import fc from 'fast-check';
import { expect, test } from 'vitest';
import { dateText, formatDate, isDateFormat } from './date-format.js';
import { parseDate } from './dates.js';

test.each([
  ['DD.MM.YYYY', '15.06.1985'],
  ['MM/DD/YYYY', '06/15/1985'],
  ['YYYY-MM-DD', '1985-06-15'],
  ['DD/MM/YYYY', '15/06/1985'],
  ['YYYY/MM/DD', '1985/06/15'],
  ['DD-MM-YYYY', '15-06-1985'],
  ['MM-DD-YYYY', '06-15-1985'],
  ['MM.YYYY', '06.1985'],
  ['D.M.YY', '15.6.85'],
  ['%d.%m.%Y', '15.06.1985'],
])('writes a date as %s', (format, text) => {
  expect(isDateFormat(format)).toBe(true);
  expect(formatDate(parseDate('1985-06-15'), format)).toBe(text);
});

test.each(['TT.MM.JJJJ', 'DD MMM YYYY', '', '..'])('knows that "%s" is no format', (format) => {
  expect(isDateFormat(format)).toBe(false);
});

test.each([
  '15.06.1985',
  '15/6/1985',
  '6/15/1985',
  '1985/06/15',
  '15-Jun-1985',
  'June 15th, 1985',
  ' 1985-06-15 00:00:00',
  '1985-06-15T23:30:00.000Z',
])('reads %s, which can mean one day only', (text) => {
  expect(formatDate(parseDate(text), 'YYYY-MM-DD')).toBe('1985-06-15');
});

test('refuses a date that may mean two days, and names both', () => {
  expect(() => parseDate('03/04/2020')).toThrow(
    '"03/04/2020" is ambiguous: it may mean 2020-04-03 or 2020-03-04',
  );
  expect(parseDate('04/04/2020')).toEqual({ year: 2020, month: 4, day: 4 });
});

test.each(['2023-02-29', '15/06/85', '44927', 'soon', '2020-13-01', '1985-06-15-3'])('refuses %s', (text) => {
  expect(() => parseDate(text)).toThrow('Write it as YYYY-MM-DD');
});

test('gives native inputs ISO, whatever the format', () => {
  const date = parseDate('6/15/1985 2:30 PM');
  expect(
    ['date', 'month', 'datetime-local', 'text'].map((type) => dateText(date, type, 'DD.MM.YYYY')),
  ).toEqual(['1985-06-15', '1985-06', '1985-06-15T14:30', '15.06.1985']);
});

test('does not invent the day of a month', () => {
  expect(formatDate(parseDate('2020-03'), 'MM.YYYY')).toBe('03.2020');
  expect(() => formatDate(parseDate('2020-03'), 'DD.MM.YYYY')).toThrow('has no day');
});

test('never reads a written date as another day', () => {
  const days = fc.date({ min: new Date('1900-01-01'), max: new Date('2100-01-01'), noInvalidDate: true });
  const formats = fc.constantFrom('DD.MM.YYYY', 'MM/DD/YYYY', 'D/M/YYYY', 'YYYY/MM/DD', 'MM-DD-YYYY');
  fc.assert(
    fc.property(days, formats, (day, format) => {
      const date = parseDate(day.toISOString().slice(0, 10));
      const read = () => parseDate(formatDate(date, format));
      const isAmbiguous = /^(MM|D)[/-]/.test(format) && day.getUTCDate() <= 12 && date.day !== date.month;
      if (isAmbiguous) expect(read).toThrow('ambiguous');
      else expect(read()).toEqual(date);
    }),
    { seed: 5, numRuns: 500 },
  );
});
