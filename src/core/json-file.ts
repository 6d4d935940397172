import type { ParseError } from 'jsonc-parser';
import { GannetError } from './errors.js';
import { library } from './library.js';
import { readTextFile } from './user-file.js';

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

/** Reads a JSON file as people write it: in any usual encoding, with comments and trailing commas. */
export async function readJsonFile(path: string): Promise<unknown> {
  return parseJson(await readTextFile(path), path);
}

/** `name` says in an error where the text came from. The error never quotes the text, which may hold secrets. */
export function parseJson(text: string, name: string): unknown {
  if (text.trim() === '') throw new GannetError('invalid_request', `${name} is empty. It should hold JSON.`);
  const errors: ParseError[] = [];
  let value: unknown;
  try {
    value = jsonc().parse(text, errors, { allowTrailingComma: true });
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new GannetError('invalid_request', `${name} is nested too deeply to read. Flatten it.`, {
      cause: error,
    });
  }
  const [first] = errors;
  if (!first) return value;

  const lines = text.slice(0, first.offset).split('\n');
  const place = `line ${lines.length}, column ${(lines.at(-1)?.length ?? 0) + 1}`;
  const kind = jsonc().printParseErrorCode(first.error);
  throw new GannetError(
    'invalid_request',
    `${name}, ${place}: ${REMEDIES[kind] ?? `not valid JSON (${kind}).`}`,
  );
}
