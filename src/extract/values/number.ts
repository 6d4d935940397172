import { currencyMarkAt, currencyOf } from './currency.js';
import { conventionsOf } from './locale.js';
import { type Parsed, type Span, unreadable } from './parsed.js';

export type Money = { amount: number; currency: string | null };

/** A number in a text. `1,299` has two readings, the grouped one first; most numbers have one. */
export type WrittenNumber = Span & { readings: number[]; separator?: string };

const SPACED = String.raw`\d{1,3}(?:[ \u00a0\u2009\u202f'’]\d{3})+(?!\d)(?:[.,]\d+)?`;
const NUMBER = new RegExp(String.raw`${SPACED}|\d+(?:[.,]\d+)*|(?<![\p{L}\d.])\.\d+`, 'gu');
const MINUS = /(?:^|[\s(:$€£¥])[-−–][$€£¥]?$/;
const SCALES: [RegExp, number][] = [
  [/^\s?(?:k|K|thousand|Tsd|тыс)(?![\p{L}\d])/u, 3],
  [/^\s?[万萬]/, 4],
  [/^\s?(?:M|mn|[Mm]illion(?:s|en)?|Mio|mln|млн)(?![\p{L}\d])/u, 6],
  [/^\s?[億亿]/, 8],
  [/^(?:B|\s?(?:bn|[Bb]illion|Mrd|млрд))(?![\p{L}\d])/u, 9],
];
const OUT_OF = /^\s*(?:\/|(?:\p{L}+ )?(?:out of|of|von|sur|de|su|van|из))\s*$/u;
const DECIMAL_MARK_OF_SIGN: Record<string, string> = { $: '.', '£': '.', '€': ',' };

/** Every number in a text, with each value that it could stand for. */
export function numbersIn(text: string): WrittenNumber[] {
  const numbers: WrittenNumber[] = [];
  for (const { 0: digits, index: start } of toAsciiDigits(text).matchAll(NUMBER)) {
    const before = text.slice(Math.max(0, start - 3), start);
    const [suffix, exponent] = scaleOf(text.slice(start + digits.length, start + digits.length + 12), before);
    const sign = MINUS.test(before.padStart(3)) && !followsNumber(numbers, start) ? '-' : '';
    const readings = decimalsOf(digits).map((decimal) => Number(`${sign}${decimal}e${exponent}`));
    if (readings.length === 0 || !readings.every(Number.isFinite)) continue;
    numbers.push({
      start,
      end: start + digits.length + suffix,
      readings,
      separator: /[.,]/.exec(digits)?.[0],
    });
  }
  return numbers;
}

/** The one number in a text, as `language` writes it: `1.299,00 €`, `$1,299`, `12 k`, `4.5 out of 5`. */
export function parseNumber(text: string, language?: string | null): Parsed<number> {
  const { value, problem } = parseMoney(text, language);
  if (value && !Number.isSafeInteger(Math.trunc(value.amount)))
    return unreadable(text, 'has too many digits for a number. Read it as text.');
  return problem ? { value: null, problem } : { value: value?.amount ?? null };
}

/** The one amount in a text, and its ISO 4217 currency if the text gives one. */
export function parseMoney(text: string, language?: string | null): Parsed<Money> {
  const numbers = numbersIn(text);
  const priced = numbers.filter((number) => currencyMarkAt(text, number));
  const [first, ...others] = priced.length > 0 ? priced : withoutScale(numbers, text);
  if (!first) return unreadable(text, 'holds no number.');
  if (others.some((other) => other.readings[0] !== first.readings[0]) || startsRange(first, numbers, text))
    return unreadable(text, 'holds several numbers. Pick one with a pattern or a narrower selector.');

  const mark = currencyMarkAt(text, first);
  const amount = valueOfNumber(first, language, mark);
  if (amount === undefined)
    return unreadable(text, `could be ${first.readings.join(' or ')}. Set "language" to say which.`);
  return { value: { amount, currency: mark ? currencyOf(mark, language) : null } };
}

/** Picks among a number's readings by the language and the currency mark; undefined if they do not settle it. */
export function valueOfNumber(
  { readings, separator }: WrittenNumber,
  language?: string | null,
  mark?: string,
): number | undefined {
  const [grouped, decimal] = readings;
  if (decimal === undefined) return grouped;
  const { decimalMark } = conventionsOf(language);
  // Prices seldom have three decimals.
  if (!decimalMark) return mark ? grouped : undefined;
  if (separator !== decimalMark) return grouped;
  const isForeignPrice = mark !== undefined && (DECIMAL_MARK_OF_SIGN[mark] ?? decimalMark) !== decimalMark;
  return isForeignPrice ? undefined : decimal;
}

/** The plain decimal forms that digits with separators can stand for. */
function decimalsOf(written: string): string[] {
  const digits = written.replace(/[^\d.,]/g, '');
  const parts = digits.split(/[.,]/);
  const marks = digits.replace(/\d/g, '');
  if (marks === '') return [digits];
  const asGroups = /^[1-9]\d{0,2}(?:([.,])\d{2,3}(?:\1\d{2,3})*)$/.test(digits) && parts.at(-1)?.length === 3;
  const whole = digits.slice(0, digits.lastIndexOf(marks.slice(-1)));
  const asDecimal =
    !whole.includes(marks.slice(-1)) && /^(?:\d*|\d{1,3}(?:[.,]\d{2,3})*[.,]\d{3})$/.test(whole);
  const isSpaced = digits !== written;
  return [
    ...(asGroups && !isSpaced ? [parts.join('')] : []),
    ...(asDecimal ? [`${parts.slice(0, -1).join('')}.${parts.at(-1)}`] : []),
  ];
}

/** The length of a suffix such as ` k`, and its power of ten. A bare `m` is metres unless it follows a price. */
function scaleOf(after: string, before: string): [number, number] {
  if (/[$€£]$/.test(before) && /^m\b/.test(after)) return [1, 6];
  for (const [suffix, exponent] of SCALES) {
    const match = suffix.exec(after);
    if (match) return [match[0].length, exponent];
  }
  return [0, 0];
}

function followsNumber(numbers: WrittenNumber[], start: number): boolean {
  return start - (numbers.at(-1)?.end ?? -Infinity) <= 3;
}

/** Drops the 5 of `4.5 out of 5`. */
function withoutScale(numbers: WrittenNumber[], text: string): WrittenNumber[] {
  const [first, second, third] = numbers;
  return first && second && !third && OUT_OF.test(text.slice(first.end, second.start)) ? [first] : numbers;
}

function startsRange(number: WrittenNumber, numbers: WrittenNumber[], text: string): boolean {
  const index = numbers.indexOf(number);
  const isRange = (from?: Span, to?: Span): boolean =>
    from !== undefined && to !== undefined && /^\s?(?:[-–]|to)\s?$/.test(text.slice(from.end, to.start));
  const next = numbers[index + 1];
  const isDiscount = next !== undefined && /^\s?%/.test(text.slice(next.end, next.end + 2));
  return isRange(numbers[index - 1], number) || (isRange(number, next) && !isDiscount);
}

/** Arabic, Persian, Devanagari and full-width digits. The length stays the same. */
export function toAsciiDigits(text: string): string {
  return text.replace(/[٠-٩۰-۹०-९０-９٫٬，．]/g, (character) => {
    if ('٫．'.includes(character)) return '.';
    if ('٬，'.includes(character)) return ',';
    const code = character.charCodeAt(0);
    return String((code >= 0x966 && code <= 0x96f ? code - 6 : code) % 16);
  });
}
