import { statSync } from 'node:fs';
import { extname } from 'node:path';
import { GannetError } from '../../core/index.js';
import { csv } from './csv.js';
import type { Items } from './item.js';
import { jsonLines, jsonList } from './json.js';
import { zip } from './zip.js';

/** `markdown` is a folder; `zip` holds the same files. */
export const EXPORT_FORMATS = ['jsonl', 'json', 'csv', 'markdown', 'zip'] as const;

export type ExportFormat = (typeof EXPORT_FORMATS)[number];
export type StreamFormat = Exclude<ExportFormat, 'markdown'>;

export const ENCODERS: Record<StreamFormat, (items: Items) => AsyncIterable<string | Buffer>> = {
  jsonl: jsonLines,
  json: jsonList,
  csv,
  zip,
};

const FORMAT_OF_EXTENSION: Record<string, ExportFormat> = {
  '.jsonl': 'jsonl',
  '.ndjson': 'jsonl',
  '.json': 'json',
  '.csv': 'csv',
  '.zip': 'zip',
};

/** Goes by the extension. A path with none, or with a slash at its end, is a folder. */
export function exportFormatOf(path: string): ExportFormat {
  if (path === '')
    throw new GannetError('invalid_request', 'The output path is empty. Name a file or a folder.');
  const extension = extname(path).toLowerCase();
  if (/[/\\]$/.test(path)) return 'markdown';
  const format = FORMAT_OF_EXTENSION[extension];
  if (format) return format;
  if (extension === '' || statSync(path, { throwIfNoEntry: false })?.isDirectory()) return 'markdown';
  throw new GannetError(
    'invalid_request',
    `Cannot tell what to write to ${path}. End it in .jsonl, .json, .csv or .zip, or in / for a folder of Markdown files.`,
  );
}
