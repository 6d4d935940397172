// Turns what people type into the values of a request.
import { GannetClientError } from 'gannet-scraper/client';
import { type ParseError, parse, printParseErrorCode } from 'jsonc-parser';

export function mistake(message: string): GannetClientError {
  return new GannetClientError('invalid_request', message);
}

/** Comments and trailing commas are allowed, as in files. Undefined if nothing was typed. */
export function jsonOf(label: string, text: string): unknown {
  if (!text.trim()) return undefined;
  const errors: ParseError[] = [];
  const value = parse(text, errors, { allowTrailingComma: true });
  const [first] = errors;
  if (!first) return value;
  const line = text.slice(0, first.offset).split('\n').length;
  const fault = printParseErrorCode(first.error)
    .replace(/\B[A-Z]/g, ' $&')
    .toLowerCase();
  throw mistake(`“${label}” is not valid JSON: ${fault} on line ${line}.`);
}

export function objectOf(label: string, text: string): object | undefined {
  const value = jsonOf(label, text);
  if (value === undefined || (typeof value === 'object' && value && !Array.isArray(value))) return value;
  throw mistake(`“${label}” must be a JSON object, which starts with {.`);
}

export function numberOf(label: string, text: string): number | undefined {
  if (!text.trim()) return undefined;
  if (Number.isFinite(Number(text))) return Number(text);
  throw mistake(`“${label}” must be a number, such as 10.`);
}

export function linesOf(text: string): string[] | undefined {
  const lines = text
    .split(/[\r\n]+/)
    .map((line) => line.trim())
    .filter(Boolean);
  return lines.length > 0 ? lines : undefined;
}

/** A plain number, `true`, `false` or `null` is that value. Anything else, or anything in quotes, is text. */
export function exampleValueOf(typed: string): unknown {
  const text = typed.trim();
  const isPlain = /^(?:true|false|null|-?(?:0|[1-9]\d{0,11})(?:\.\d+)?)$/.test(text);
  return isPlain ? JSON.parse(text) : text.replace(/^"(.*)"$/s, '$1');
}
