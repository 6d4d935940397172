import { faultAt, visitJson } from './json-syntax.js';
import { nameOf, readTextFile } from './user-file.js';

type JsonOptions = {
  /** Give a whole number that is too long to be held exactly, such as an account's, as text. */
  keepsDigits?: boolean;
  /** Refuse a name that stands twice in one object, rather than drop its first value. */
  refusesRepeats?: boolean;
};

/** Keys that people repeat on purpose, as comments. */
const REMARK = /^(?:\/\/|#|[_$]*comment)/i;

/** Reads a JSON file as people write it: in any usual encoding, with comments and trailing commas. */
export async function readJsonFile(path: string, options?: JsonOptions): Promise<unknown> {
  const text = (await readTextFile(path)).replace(/^[ \t\u00a0]+/gm, (indent) => ' '.repeat(indent.length));
  return parseJsonOrLines(text, nameOf(path), { refusesRepeats: true, ...options });
}

/** Its values will be typed into pages, so every digit counts. */
export function readVariablesFile(path: string): Promise<unknown> {
  return readJsonFile(path, { keepsDigits: true });
}

/** Reads JSON, or JSON Lines as a list. */
export function parseJsonOrLines(text: string, name: string, options?: JsonOptions): unknown {
  const isLines = /^\s*\{.*\}[ \t\r]*\n\s*\{/.test(text);
  return parseJson(isLines ? `[${text.replace(/\}[ \t\r]*\n/g, '},\n')}\n]` : text, name, options);
}

/** `name` says in an error where the text came from. */
export function parseJson(text: string, name: string, options: JsonOptions = {}): unknown {
  const root: unknown[] = [];
  const open: object[] = [root];
  let key = '';
  const add = (value: unknown): void => {
    const parent = open.at(-1);
    if (Array.isArray(parent)) parent.push(value);
    // Assigning to "__proto__" would change what the object inherits.
    else Object.defineProperty(parent, key, { value, enumerable: true, writable: true, configurable: true });
  };
  const begin = (container: object): void => {
    add(container);
    open.push(container);
  };
  visitJson(text, name, {
    onObjectBegin: () => begin({}),
    onArrayBegin: () => begin([]),
    onObjectEnd: () => open.pop(),
    onArrayEnd: () => open.pop(),
    onObjectProperty(property, offset): void {
      if (options.refusesRepeats && Object.hasOwn(open.at(-1) ?? {}, property) && !REMARK.test(property))
        throw faultAt(text, name, offset, 'this name stands twice in its object. Remove or rename one.');
      key = property;
    },
    onLiteralValue(value, offset, length): void {
      const isInexact = options.keepsDigits && typeof value === 'number' && !Number.isSafeInteger(value);
      const written = isInexact ? text.slice(offset, offset + length) : '';
      add(/^-?\d+$/.test(written) ? written : value);
    },
  });
  return root[0];
}
