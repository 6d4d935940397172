import type { HtmlDocument } from '../../content/index.js';
import type { Scalar } from '../finder/index.js';
import {
  currencyMarkAt,
  datesIn,
  numbersIn,
  parseBoolean,
  parseDate,
  parseMoney,
  parseNumber,
  valueOfNumber,
} from '../values/index.js';
import type { Rule, ValueField } from './schema.js';

/** A value, and the text by which its shape is judged. */
export type Converted = { value: Scalar; written: string };

type Typing = Pick<ValueField, 'type' | 'language' | 'dayOnly'>;

/** Undefined if the text holds no value of the field's type. */
export function convert(
  text: string,
  field: Typing,
  rule: Rule,
  document: HtmlDocument,
): Converted | undefined {
  const { type, language, dayOnly } = field;
  const whole = (value: Scalar | null | undefined): Converted | undefined =>
    value === null || value === undefined ? undefined : { value, written: text };
  switch (type) {
    case 'text':
      return whole(text);
    case 'url':
      return /^(?:#|javascript:)/i.test(text) ? undefined : whole(document.resolve(text) ?? text);
    case 'boolean':
      return whole(parseBoolean(text).value);
    case 'currency':
      return whole(parseMoney(text, language).value?.currency ?? /^[A-Z]{3}$/.exec(text)?.[0]);
    case 'number':
      return numberIn(text, rule, language);
    case 'date': {
      const date = nearestToCut(datesIn(text, language), rule);
      const { value } = parseDate(date ? text.slice(date.start, date.end) : text, language);
      return whole(dayOnly ? value?.slice(0, 10) : value);
    }
  }
}

function numberIn(text: string, rule: Rule, language: string | undefined): Converted | undefined {
  const numbers = numbersIn(text);
  const [first, second] = numbers;
  const sole = parseNumber(text, language).value;
  // "$15 (save $5)" opens with its value, and "$10 - $20" has none.
  const opens =
    first &&
    second &&
    first.start <= 4 &&
    !/^\W{0,2} ?(?:[-–/]|to) ?\W{0,2}$/.test(text.slice(first.end, second.start));
  const number =
    nearestToCut(numbers, rule) ??
    (sole === null ? opens && first : numbers.find(({ readings }) => readings.includes(sole)));
  if (!number) return undefined;
  const mark = currencyMarkAt(text, number);
  const value = valueOfNumber(number, language, mark) ?? valueOfNumber(number, language);
  if (value === undefined || !Number.isSafeInteger(Math.trunc(value))) return undefined;
  return { value, written: outlineOf(value, mark !== undefined) };
}

/** A number's shape is its size, and whether it is a price. */
export function outlineOf(value: number, isPrice: boolean): string {
  return `${isPrice ? '$' : ''}${Math.abs(Math.trunc(value))}`;
}

/** Of several numbers or dates, a cut on one side points at the one beside it. */
function nearestToCut<T>(found: T[], { prefix, suffix, after, before }: Rule): T | undefined {
  if (prefix || after) return found[0];
  return suffix || before ? found.at(-1) : undefined;
}
