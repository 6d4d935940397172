import type { Node } from 'jsonc-parser';
import { GannetError } from '../errors.js';
import { parseJson } from '../json-file.js';
import { library } from '../library.js';
import { type Grid, isBlank, type Line } from './line.js';

const MAX_COLUMNS = 2000;

const { parseTree } = library<typeof import('jsonc-parser')>('jsonc-parser')();

/** `text` is what the node's offsets count in. */
type Item = { line: number; text: string; node?: Node; fault?: string };

export function jsonGrid(text: string, name: string, isNamedAsLines: boolean): Grid {
  if (text.trim() === '') return { lines: [] };
  const items = itemsOf(text, name, isNamedAsLines);
  const columns = new Map<string, number>();
  const lines = items.map(({ line, text, node, fault }): Line => {
    if (!node) return { line, cells: [text], fault };
    if (node.type !== 'object')
      return { line, cells: (node.children ?? [node]).map((one) => cellOf(one, text)) };
    const cells: string[] = [];
    for (const [key, value] of (node.children ?? []).map((property) => property.children ?? [])) {
      if (!columns.has(key?.value)) columns.set(key?.value, columns.size);
      if (value) cells[columns.get(key?.value) ?? 0] = cellOf(value, text);
    }
    if (columns.size > MAX_COLUMNS)
      throw new GannetError(
        'too_large',
        `${name} has over ${MAX_COLUMNS} different keys. Give a list of like objects.`,
      );
    return { line, cells: Array.from(cells, (cell = '') => cell) };
  });
  return {
    lines: lines.filter((line) => !isBlank(line)),
    ...(columns.size > 0 && { columns: [...columns.keys()] }),
  };
}

function itemsOf(text: string, name: string, isNamedAsLines: boolean): Item[] {
  const error = errorOf(text, name);
  if (!error) return listedItems(text, isNamedAsLines);
  const texts = text.split('\n');
  const items = texts.flatMap((one, index): Item[] => {
    if (/^\s*(?:#|\/\/|$)/.test(one)) return [];
    const fault = errorOf(one, '')?.message.replace(/^(?:, line 1,)? /, '');
    return [{ line: index + 1, text: one, ...(fault ? { fault } : { node: parseTree(one) }) }];
  });
  if (isNamedAsLines || (items.length > 1 && items[0]?.node)) return items;
  throw error;
}

function errorOf(text: string, name: string): GannetError | undefined {
  try {
    parseJson(text, name);
    return undefined;
  } catch (error) {
    if (error instanceof GannetError) return error;
    throw error;
  }
}

function listedItems(text: string, isNamedAsLines: boolean): Item[] {
  const root = parseTree(text);
  if (!root) return [];
  const list = root.type === 'array' ? root : isNamedAsLines ? undefined : wrappedList(root);
  let line = 1;
  let counted = 0;
  return (list?.children ?? [root]).map((node) => {
    for (; counted < node.offset; counted++) if (text[counted] === '\n') line++;
    return { line, text, node };
  });
}

/** The list in `{ "urls": […] }` or `{ "total": 2, "rows": [{…}, {…}] }`, but not a single record's tags. */
function wrappedList({ children: properties = [] }: Node): Node | undefined {
  const lists = properties.flatMap(({ children: [key, value] = [] }) => {
    const holdsRows =
      properties.length === 1 || key?.value === 'urls' || value?.children?.[0]?.type === 'object';
    return value?.type === 'array' && holdsRows ? [value] : [];
  });
  return lists.length === 1 ? lists[0] : undefined;
}

/** Anything but a string stays as it was written, so that a long number loses no digit. */
function cellOf(node: Node, text: string): string {
  if (node.type === 'string') return node.value;
  return node.type === 'null' ? '' : text.slice(node.offset, node.offset + node.length);
}
