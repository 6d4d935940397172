import { parseBoolean } from './boolean.js';
import { parseDate } from './date.js';
import { type Money, parseMoney, parseNumber } from './number.js';
import type { Parsed } from './parsed.js';

export { currencyMarkAt, currencyOf } from './currency.js';
export { datesIn } from './date.js';
export { type Moment, parseMoment } from './moment.js';
export { numbersIn, toAsciiDigits, valueOfNumber } from './number.js';
export { type Span, saysNothing } from './parsed.js';
export { outOfFive, type Rating, ratingIn, scaleOf } from './rating.js';
export { type Money, type Parsed, parseBoolean, parseDate, parseMoney, parseNumber };

export type Value = string | number | boolean | Money;

/** The reader of each value type. */
export const PARSERS = {
  number: parseNumber,
  money: parseMoney,
  date: parseDate,
  boolean: parseBoolean,
} satisfies Record<string, (text: string, language?: string | null) => Parsed<Value>>;
