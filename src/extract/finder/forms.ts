import type { HtmlDocument } from '../../content/index.js';
import { currencyMarkAt, currencyOf, datesIn, numbersIn, parseBoolean, type Span } from '../values/index.js';
import { FoldedText, fold, spellingsOf } from './fold.js';

export type Scalar = string | number | boolean;

/** How a page may write a value. Any but `text` must be converted to give the value back. */
export const FORMS = ['url', 'date', 'text', 'number', 'boolean', 'currency'] as const;
export type Form = (typeof FORMS)[number];

/** `language` is one in which the written number or date means the value, where the writing shows which. */
export type Sighting = Span & { language?: string };

const ISO_DATE = /^\d{4}-\d\d(?:-\d\d(?:[T ]\d\d:\d\d|$)|$)/;
const MAX_TYPED_LENGTH = 40;

/** The forms in which a value could stand on a page, the most telling first. */
export function formsOf(value: Scalar): Form[] {
  if (typeof value !== 'string') return [typeof value === 'number' ? 'number' : 'boolean'];
  if (/^https?:\/\//i.test(value)) return ['url', 'text'];
  if (ISO_DATE.test(value)) return ['date', 'text'];
  if (datesOf(value).length > 0) return ['text', 'date'];
  if (/^[A-Z]{3}$/.test(value)) return ['text', 'currency'];
  return numbersOf(value).length > 0 ? ['text', 'number'] : ['text'];
}

/** Whether a value that was read is the one that somebody typed, allowing for its form. */
export function sameValue(read: unknown, typed: Scalar): boolean {
  if (typeof read === 'number') return numbersOf(typed).includes(read);
  if (typeof read !== 'string' || typeof typed !== 'string') return read === typed;
  if (spellingsOf(typed).some((spelling) => fold(spelling) === fold(read))) return true;
  if (/^https?:/i.test(typed)) return isSameAddress(read, URL.parse(typed.trim())?.href ?? typed);
  return ISO_DATE.test(read) && datesOf(typed).some((date) => isSameDate(read, date));
}

/** One text, searched for values in any form. What it works out is kept for the next search. */
export class Haystack {
  readonly #text: string;
  readonly #document: HtmlDocument;
  readonly #language: string | undefined;
  #folded: FoldedText | undefined;
  #numbers: ReturnType<typeof numbersIn> | undefined;
  #dates: ReturnType<typeof datesIn> | undefined;

  constructor(text: string, document: HtmlDocument, language: string | undefined) {
    this.#text = text;
    this.#document = document;
    this.#language = language;
  }

  find(value: Scalar, form: Form): Sighting[] {
    switch (form) {
      case 'text':
        this.#folded ??= new FoldedText(this.#text);
        return spellingsOf(String(value)).flatMap((spelling) => this.#folded?.find(spelling) ?? []);
      case 'number':
        return this.#findNumber(numbersOf(value));
      case 'date':
        return this.#findDate(datesOf(String(value)));
      case 'currency':
        return this.#allNumbers().filter(
          (number) => currencyOf(currencyMarkAt(this.#text, number) ?? '', this.#language) === value,
        );
      case 'boolean':
        return this.#wholeIf(parseBoolean(this.#text).value === value);
      case 'url':
        return this.#wholeIf(
          this.#text !== '' && sameValue(this.#document.resolve(this.#text) ?? this.#text, value),
        );
    }
  }

  #wholeIf(isMatch: boolean): Sighting[] {
    return isMatch ? [{ start: 0, end: this.#text.length }] : [];
  }

  #allNumbers(): ReturnType<typeof numbersIn> {
    this.#numbers ??= numbersIn(this.#text);
    return this.#numbers;
  }

  #findNumber(sought: number[]): Sighting[] {
    return this.#allNumbers().flatMap(({ start, end, readings }) => {
      const value = readings.find((reading) => sought.includes(reading));
      if (value === undefined) return [];
      const [, mark, digits = ''] = /([.,])(\d+)\D*$/.exec(this.#text.slice(start, end)) ?? [];
      const isGrouping = digits.length === 3 && Number.isInteger(value);
      return [{ start, end, language: mark && ((mark === ',') === isGrouping ? 'en' : 'de') }];
    });
  }

  #findDate(sought: string[]): Sighting[] {
    this.#dates ??= datesIn(this.#text, this.#language);
    return this.#dates.flatMap(({ start, end, readings }) => {
      const date = readings.find((reading) => sought.some((one) => isSameDate(reading, one)));
      if (!date) return [];
      const [month, day] = date.slice(5, 10).split('-').map(Number);
      const first = /^(\d\d?)[-/.] ?\d/.exec(this.#text.slice(start, end))?.[1];
      if (!first || month === day) return [{ start, end }];
      return [{ start, end, language: Number(first) === day ? 'en-GB' : 'en-US' }];
    });
  }
}

/** A saved page's links stay relative, since nothing says where it came from. */
function isSameAddress(read: string, address: string): boolean {
  const tail = read.replace(/^[./]+/, '').replaceAll(' ', '%20');
  return read === address || (/[./]/.test(read) && tail !== '' && address.endsWith(`/${tail}`));
}

/** A typed date may leave out the time, or its zone. */
function isSameDate(written: string, typed: string): boolean {
  if (written.startsWith(typed)) return true;
  if (typed.length <= 10) return false;
  return written.length === 10
    ? typed.startsWith(`${written}T00:00:00`)
    : typed.startsWith(written) || Date.parse(written) === Date.parse(typed);
}

/** What a value means if it is one number, perhaps with a currency. */
function numbersOf(value: Scalar): number[] {
  if (typeof value !== 'string') return typeof value === 'number' ? [value] : [];
  const [number] = value.length <= MAX_TYPED_LENGTH ? numbersIn(value) : [];
  if (!number) return [];
  const rest = value.slice(0, number.start) + value.slice(number.end);
  return /^[\s-]*$/.test(rest.replace(currencyMarkAt(value, number) ?? '', '')) ? number.readings : [];
}

function datesOf(value: string): string[] {
  const typed = value.trim();
  if (/^\d{4}-\d\d$/.test(typed)) return [typed];
  const [date] = typed.length <= MAX_TYPED_LENGTH ? datesIn(typed) : [];
  return date && date.end - date.start === typed.length ? date.readings : [];
}
