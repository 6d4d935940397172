import { statSync } from 'node:fs';
import { extname } from 'node:path';
import { GannetError } from '../../core/index.js';
import type { Items } from './item.js';
import { type ExportFormat, FILE_FORMATS, STREAM_FORMATS, type StreamFormat } from './schema.js';

export async function* encode(items: Items, format: StreamFormat): AsyncIterable<string | Buffer> {
  yield* (await FILE_FORMATS[format].load())(items);
}

/** Goes by the extension. A path with none, or with a slash at its end, is a folder. */
export function exportFormatOf(path: string): ExportFormat {
  if (path === '')
    throw new GannetError('invalid_request', 'The output path is empty. Name a file or a folder.');
  const extension = extname(path).toLowerCase();
  if (/[/\\]$/.test(path)) return 'markdown';
  const format = STREAM_FORMATS.find((name) => [name, FILE_FORMATS[name].alias].includes(extension.slice(1)));
  if (format) return format;
  if (extension === '' || statSync(path, { throwIfNoEntry: false })?.isDirectory()) return 'markdown';
  const endings = STREAM_FORMATS.map((name) => `.${name}`);
  throw new GannetError(
    'invalid_request',
    `Cannot tell what to write to ${path}. End it in ${endings.slice(0, -1).join(', ')} or ${endings.at(-1)}, or in / for a folder of Markdown files.`,
  );
}
