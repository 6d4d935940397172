import { GannetError } from '../../core/index.js';
import { parseBoolean } from '../../extract/index.js';

// A spreadsheet gives every value as text, so each reader takes that spelling too.

const refuse = (message: string): GannetError => new GannetError('invalid_request', message);

export function textOf(value: unknown): string {
  if (typeof value === 'object') throw refuse('expected text or a number, not a list or an object.');
  return String(value);
}

export function textsOf(value: unknown): string[] {
  const isWrittenList = typeof value === 'string' && /^\[\s*["\d]/.test(value) && value.endsWith(']');
  return [isWrittenList ? writtenList(value) : value].flat().map(textOf);
}

export function flagOf(value: unknown): boolean {
  const flag = writtenFlag(value);
  if (flag === undefined) throw refuse('expected true or false (or yes, no, 1, 0).');
  return flag;
}

/** Whether a value switches something on. */
export function isTruthy(value: unknown): boolean {
  return writtenFlag(value) ?? (Array.isArray(value) ? value.length > 0 : Boolean(value));
}

export function isSame(value: unknown, expected: string | number | boolean | null): boolean {
  if (expected === null) return value === null || value === undefined;
  if (typeof expected === 'boolean') return writtenFlag(value) === expected;
  if (typeof value !== 'string')
    return value === expected || (typeof value === 'number' && `${value}` === expected);
  return typeof expected === 'number'
    ? value.trim() !== '' && Number(value) === expected
    : value === expected;
}

export function numberOf(value: unknown): number {
  const text = textOf(value).trim();
  if (/^-?\d{1,3},\d{3}$/.test(text))
    throw refuse(`"${text}" is ambiguous. Write it with a decimal point and no grouping.`);
  const number = text === '' ? Number.NaN : Number(text.replace(',', '.'));
  if (!Number.isFinite(number)) throw refuse('expected a number, such as 1200 or 99.5.');
  return number;
}

function writtenFlag(value: unknown): boolean | undefined {
  if (typeof value === 'object' || value === undefined) return undefined;
  const word = String(value).trim().toLowerCase();
  if (/^(x|wahr|vrai|verdadero)$/.test(word)) return true;
  if (/^(falsch|faux|falso)$/.test(word)) return false;
  // A longer text only begins like an answer, as "No claims" does.
  const parsed = /^[^\s.,-]+$/.test(word) ? parseBoolean(word) : undefined;
  return parsed && 'value' in parsed ? (parsed.value ?? undefined) : undefined;
}

function writtenList(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    // It only looks like a list, as the option "[1] Basic [new]" does.
    return text;
  }
}
