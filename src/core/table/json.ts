import { GannetError } from '../errors.js';
import { visitJson } from '../json-syntax.js';
import { countOf } from '../user-file.js';
import { checkSize } from './limits.js';
import { type Grid, isBlank, type Line } from './line.js';

type JsonSource = { name: string; isNamedAsLines: boolean; listKey?: string };

/** A value as it was written, so that a long number loses no digit. `line` is where it starts. */
type Value = { line: number; text: string; key?: string; fault?: string };

export function jsonGrid(text: string, source: JsonSource): Grid {
  if (text.trim() === '') return { lines: [] };
  const columns = new Map<string, number>();
  let cellCount = 0;
  const lines = itemsOf(text, source).map((item): Line => {
    if (item.fault) return { line: item.line, cells: [item.text], fault: item.fault };
    const cells: string[] = [];
    for (const { key, text } of /^[[{]/.test(item.text)
      ? membersOf(item)
      : [{ text: item.text, key: undefined }]) {
      if (key !== undefined && !columns.has(key)) columns.set(key, columns.size);
      cells[key === undefined ? cells.length : (columns.get(key) ?? 0)] = cellOf(text);
    }
    cellCount += cells.length;
    checkSize(source.name, { columns: cells.length, cells: cellCount });
    return { line: item.line, cells: Array.from(cells, (cell = '') => cell) };
  });
  return {
    lines: lines.filter((line) => !isBlank(line)),
    ...(columns.size > 0 && { columns: [...columns.keys()] }),
  };
}

function itemsOf(text: string, { name, isNamedAsLines, listKey }: JsonSource): Value[] {
  const root = attempt(() => rootOf({ line: 1, text }, name));
  if (!(root instanceof GannetError)) {
    const list = root.text.startsWith('[') ? root : isNamedAsLines ? undefined : wrappedList(root, listKey);
    const items = list ? membersOf(list) : [root];
    checkSize(name, { lines: items.length });
    return items;
  }
  checkSize(name, { lines: countOf('\n', text) });
  const lines = text
    .split('\n')
    .flatMap((one, index) => (/^\s*(?:#|\/\/|$)/.test(one) ? [] : { line: index + 1, text: one }));
  const [first, second] = lines;
  if (isNamedAsLines || (first && second && !itemOfLine(first).fault)) return lines.map(itemOfLine);
  throw root;
}

function itemOfLine(line: Value): Value {
  const item = attempt(() => rootOf(line, ''));
  return item instanceof GannetError
    ? { ...line, fault: item.message.replace(/^(?:, line 1,)? /, '') }
    : item;
}

function attempt(read: () => Value): Value | GannetError {
  try {
    return read();
  } catch (error) {
    if (error instanceof GannetError && error.code === 'invalid_request') return error;
    throw error;
  }
}

/** The list in `{ "urls": […] }` or `{ "total": 2, "rows": [{…}, {…}] }`, but not a single record's tags. */
function wrappedList(root: Value, listKey: string | undefined): Value | undefined {
  const members = membersOf(root);
  const lists = members.filter(({ text }) => text.startsWith('['));
  const named = lists.find(({ key }) => key === listKey);
  if (named) return named;
  const ofRows = lists.filter((list) => members.length === 1 || membersOf(list)[0]?.text.startsWith('{'));
  return ofRows.length === 1 ? ofRows[0] : undefined;
}

/** Without the comments and spaces around it. */
function rootOf(whole: Value, name: string): Value {
  return valuesAt(0, whole, name)[0] ?? whole;
}

function membersOf(container: Value): Value[] {
  return valuesAt(1, container, '');
}

/** Builds no tree, which for a large file would take many times its size. */
function valuesAt(depth: number, { text, line: firstLine }: Value, name: string): Value[] {
  const values: Value[] = [];
  let level = 0;
  let key: string | undefined;
  let start = { offset: 0, line: 0 };
  const begin = (offset: number, _length: number, line: number): void => {
    if (level++ === depth) start = { offset, line };
  };
  const end = (offset: number, length: number): void => {
    if (--level === depth)
      values.push({ line: firstLine + start.line, text: text.slice(start.offset, offset + length), key });
  };
  visitJson(text, name, {
    onObjectBegin: begin,
    onArrayBegin: begin,
    onObjectEnd: end,
    onArrayEnd: end,
    onObjectProperty(property): void {
      if (level === depth) key = property;
    },
    onLiteralValue(_value, offset, length, line): void {
      begin(offset, length, line);
      end(offset, length);
    },
  });
  return values;
}

function cellOf(written: string): string {
  if (written.startsWith('"')) return JSON.parse(written);
  return written === 'null' ? '' : written;
}
