import { CONTENT_FORMATS } from '../../content/index.js';
import { isRecord } from '../../core/index.js';
import type { ExportItem } from './item.js';

const MAX_FLATTENED_DEPTH = 5;

/** A column's name, and its value as text. */
export type Cell = [name: string, value: string];

/** The cells of a row, in the three groups that its columns stand in. */
export type CsvRow = { page: Cell[]; data: Cell[]; content: Cell[] };

/** The columns of a page that a flow's result has too. */
const FLOW_FACTS = ['row', 'url', 'finalUrl', 'status', 'error', 'warnings'];

/** A row for each record of `data`. The page's content is long, so only the first of them has it. */
export function rowsOf(item: ExportItem): CsvRow[] {
  const { url, finalUrl, status, statusCode, metadata, error, warnings, fetchedAt, data } = item;
  const facts = Object.entries({
    ...(item.row && { row: item.row }),
    url,
    ...(status && {
      finalUrl: finalUrl ?? url,
      status,
      statusCode,
      error: error && `${error.code}: ${error.message}`,
    }),
    title: item.title ?? metadata?.title,
    description: item.description ?? metadata?.description,
    ...(status && {
      language: metadata?.language,
      author: metadata?.author,
      publishedAt: metadata?.publishedAt,
      warnings: warnings?.map(({ code }) => code).join(' '),
      fetchedAt,
    }),
  });
  const page = facts
    .filter(([name]) => !('stepsExecuted' in item) || FLOW_FACTS.includes(name))
    .map(([name, value]): Cell => [name, textOf(value)]);
  const content = CONTENT_FORMATS.filter((name) => item[name] !== undefined).map(
    (name): Cell => [name, textOf(item[name])],
  );

  const records: unknown[] = Array.isArray(data) ? data : [data];
  return (records.length > 0 ? records : [undefined]).map((record, index) => ({
    page,
    data:
      record === undefined || record === null ? [] : flatten(isRecord(record) ? record : { data: record }),
    content: index === 0 ? content : [],
  }));
}

/** Nested names are joined by dots. A name that would then be mistaken for a nested one is escaped. */
function flatten(record: Record<string, unknown>, path: string[] = []): Cell[] {
  return Object.entries(record).flatMap(([key, value]): Cell[] => {
    const collides = key.includes('.') && isRecord(record[key.slice(0, key.indexOf('.'))]);
    const here = [...path, collides ? key.replaceAll('.', '\\.') : key];
    return isRecord(value) && here.length < MAX_FLATTENED_DEPTH
      ? flatten(value, here)
      : [[here.join('.'), textOf(value)]];
  });
}

function textOf(value: unknown): string {
  return typeof value === 'object' && value !== null ? JSON.stringify(value) : String(value ?? '');
}
