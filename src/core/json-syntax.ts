// JSON as people write it, with comments and trailing commas. No error quotes the text, which may hold secrets.
import type { JSONVisitor } from 'jsonc-parser';
import { GannetError } from './errors.js';
import { library } from './library.js';
import { lineAt } from './user-file.js';

const MAX_JSON_VALUES = 5_000_000;

const jsonc = library<typeof import('jsonc-parser')>('jsonc-parser');

const REMEDIES: Record<string, string> = {
  InvalidSymbol: 'this is not JSON. Put names and text in straight double quotes.',
  PropertyNameExpected: 'expected a name in double quotes.',
  ValueExpected: 'expected a value.',
  ColonExpected: 'expected a colon after the name.',
  CommaExpected: 'expected a comma before this.',
  CloseBraceExpected: 'expected a closing }.',
  CloseBracketExpected: 'expected a closing ].',
  EndOfFileExpected: 'expected the end of the file. Remove what follows, or put the values in one [list].',
  UnexpectedEndOfString:
    'this text has no closing quote on its line. Close it, and write line breaks as \\n.',
  InvalidEscapeCharacter: 'this text has a lone backslash. Double it.',
  InvalidCharacter: 'this text holds a tab or control character. Write it as an escape, such as \\t.',
};

/** Walks the text, and throws at its first fault. `name` says there where the text came from. */
export function visitJson(text: string, name: string, visitor: JSONVisitor = {}): void {
  if (text.trim() === '') throw new GannetError('invalid_request', `${name} is empty. It should hold JSON.`);
  let values = 0;
  const counting =
    <Args extends unknown[]>(visit?: (...args: Args) => unknown) =>
    (...args: Args): void => {
      if (++values > MAX_JSON_VALUES)
        throw new GannetError('too_large', `${name} holds over ${MAX_JSON_VALUES} values. Split it.`);
      visit?.(...args);
    };
  const checking: JSONVisitor = {
    ...visitor,
    onObjectBegin: counting(visitor.onObjectBegin),
    onArrayBegin: counting(visitor.onArrayBegin),
    onLiteralValue: counting(visitor.onLiteralValue),
    onError(code, offset): void {
      throw faultAt(text, name, offset, remedyOf(jsonc().printParseErrorCode(code), text, offset));
    },
  };
  try {
    jsonc().visit(text, checking, { allowTrailingComma: true });
  } catch (cause) {
    if (!(cause instanceof RangeError)) throw cause;
    throw new GannetError('invalid_request', `${name} is nested too deeply to read. Flatten it.`, { cause });
  }
}

export function faultAt(text: string, name: string, offset: number, remedy: string): GannetError {
  const column = offset - text.slice(0, offset).lastIndexOf('\n');
  return new GannetError(
    'invalid_request',
    `${name}, line ${lineAt(text, offset)}, column ${column}: ${remedy}`,
  );
}

function remedyOf(kind: string, text: string, offset: number): string {
  if (text[offset] === '\u00a0') return 'this is a no-break space. Type a plain space in its place.';
  if (/^0\d/.test(text.slice(Math.max(0, offset - 1), offset + 1)))
    return 'a number cannot start with 0. Put it in double quotes.';
  if (kind === 'InvalidSymbol' && text.slice(0, offset).trim() === '')
    return 'this is not JSON, which starts with { or [. If it is YAML or a table, convert it.';
  return REMEDIES[kind] ?? `not valid JSON (${kind}).`;
}
