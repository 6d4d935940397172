// Reads lists of proxies as vendors hand them out. No message quotes a line, which may hold a password.
import { isUtf8 } from 'node:buffer';
import {
  decodeText,
  GannetError,
  type Grid,
  garbleOf,
  gridOf,
  isRecord,
  type Line,
  parseJsonOrLines,
} from '../../core/index.js';
import { MAX_PROXIES } from '../limits.js';
import type { Protocol } from './address.js';
import { entryOf, namesHost, type ProxyEntry } from './entry.js';

/** `faults` names each item that could not be read. */
export type ProxyList = { entries: ProxyEntry[]; faults: string[] };

type Item = { place: string; value: unknown; fault?: string };

const COMMENT = /^\s*(?:#|\/\/)/;
/** A port follows a host. A time of day in a title does not count. */
const HOLDS_PROXY = /(?:\.[\w-]+|\]|(?:^|@)[a-z][\w-]*):\d{1,5}(?:[:@/\s]|$)|^\s*\w+:\/\//i;
/** It may follow comments, and stand in a code fence. A line such as `[::1]:8080` is none. */
const JSON_TEXT = /^\s*(?:```\w*\s+)?((?:\/\/[^\n]*\n\s*)*(?:\{|\[\s*["{/\]]).*?)(?:```\s*)?$/s;
const LONE_HOST = /^[\w-]+(?:\.[\w-]+)+:?$/;
const WRAPPERS = ['proxies', 'data', 'results', 'items'];

export async function readProxyList(bytes: Buffer, name: string, assumed?: Protocol): Promise<ProxyList> {
  const json = JSON_TEXT.exec(decodeText(bytes))?.[1];
  if (json) return readProxyItems(valuesOf(json, bytes, name), name, assumed);
  const grid = await gridOf(bytes, name, {
    comment: COMMENT,
    isWanted: (cells) => isHeader(cells) || holdsProxy(cells.join(':')),
    isPlainList: (lines) => !lines.some((line) => isHeader(line.split(/[\t;,|]/))) && lines.some(holdsProxy),
  });
  return listOf(itemsOfGrid(grid), name, assumed);
}

function valuesOf(text: string, bytes: Buffer, name: string): unknown[] {
  const garble = garbleOf({ lines: [], isEncodingGuessed: !isUtf8(bytes) && !bytes.includes(0) }, text);
  if (garble) throw new GannetError('invalid_request', `${name}: ${garble}`);
  const json = parseJsonOrLines(text, name, { keepsDigits: true });
  const wrapped = isRecord(json) ? WRAPPERS.map((key) => json[key]).find(Array.isArray) : undefined;
  return wrapped ?? [json].flat();
}

export function readProxyItems(values: unknown[], name: string, assumed?: Protocol): ProxyList {
  const items = values.map((value, index) => ({ place: `entry ${index + 1}`, value }));
  return listOf(items, name, assumed);
}

function listOf(items: Item[], name: string, assumed: Protocol | undefined): ProxyList {
  if (items.length > MAX_PROXIES)
    throw new GannetError('too_large', `${name} holds over ${MAX_PROXIES} proxies. Shorten it.`);
  const list: ProxyList = { entries: [], faults: [] };
  for (const { place, value, fault } of items) {
    try {
      if (fault) throw new GannetError('invalid_request', fault);
      list.entries.push(entryOf(isRecord(value) ? value : String(value), assumed));
    } catch (error) {
      if (!(error instanceof GannetError)) throw error;
      list.faults.push(`${name}, ${place}: ${error.message}`);
    }
  }
  return list;
}

/** Lines before the header, or before the first proxy, are titles. A lone host is a proxy that lacks its port. */
function itemsOfGrid(grid: Grid): Item[] {
  const first = grid.lines.findIndex(({ cells }) => isHeader(cells) || holdsProxy(cells.join(':')));
  const lines = grid.lines.filter((line, index) => index >= first || LONE_HOST.test(textOf(line)));
  const header = lines[0] && isHeader(lines[0].cells) ? lines[0].cells : undefined;
  return lines
    .filter(({ cells }) => !isHeader(cells))
    .map((line) => ({
      place: `line ${line.line}`,
      value: header && header.length > 1 ? recordOf(header, line) : textOf(line),
      fault: line.fault ?? garbleOf(grid, line.cells.join(' ')),
    }));
}

function recordOf(header: string[], { cells }: Line): Record<string, unknown> {
  return Object.fromEntries(header.map((name, index) => [name, cells[index]]));
}

/** Cells with no header stand in the order of `host:port:user:password`. A remark may follow. */
function textOf({ cells }: Line): string {
  const text = cells.filter(Boolean).join(':');
  return text.replace(/\s#.*/, '').trim().replace(/\s+/g, ':');
}

function isHeader(cells: string[]): boolean {
  const names = cells.map((cell) => cell.replace(/["']/g, '').trim());
  if (/^(?:ip|host):port\b/i.test(names[0] ?? '')) return true;
  return names.some(namesHost) && !names.some((name) => /^\d+$/.test(name) || holdsProxy(name));
}

function holdsProxy(text: string): boolean {
  return HOLDS_PROXY.test(text) || /^\s*\S+\.\w+ +\d{1,5}(?: |$)/.test(text);
}
