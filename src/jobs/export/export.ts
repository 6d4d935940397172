import { constants } from 'node:fs';
import { access, mkdir, open, stat, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { GannetError, messageOf, systemCodeOf } from '../../core/index.js';
import { encode, exportFormatOf } from './formats.js';
import type { ExportItem, Items } from './item.js';
import { markdownFiles, markdownMissing } from './markdown.js';
import type { ExportFormat, StreamFormat } from './schema.js';
import { writing } from './write-error.js';

export type ExportOptions = {
  /** By default, what the path's extension says. */
  format?: ExportFormat;
};

/** Writes to a stream at the pace at which it is read, and leaves it open. */
export function writePages(pages: Items, output: Writable, format: StreamFormat = 'jsonl'): Promise<void> {
  return pipeline(encode(pages, format), output, { end: false });
}

/**
 * Writes a file anew, or Markdown files into a folder. If `pages` throws, the output is first made
 * whole with those that came before, so that an interrupted job leaves a file that opens.
 */
export async function exportPages(
  pages: Items,
  path: string,
  { format = exportFormatOf(path) }: ExportOptions = {},
): Promise<{ pages: number }> {
  let count = 0;
  let failure: { error: unknown } | undefined;
  async function* untilFailure(): AsyncIterable<ExportItem> {
    try {
      for await (const page of pages) {
        count++;
        yield page;
      }
    } catch (error) {
      failure = { error };
    }
  }
  await (format === 'markdown'
    ? writeFolder(untilFailure(), path)
    : writeOneFile(untilFailure(), path, format));
  if (failure) throw failure.error;
  return { pages: count };
}

/**
 * Refuses, before any work is done, an output that cannot be written. It makes missing folders and
 * changes no file. `formats` are those that the pages will have.
 */
export async function checkExportPath(
  path: string,
  { format = exportFormatOf(path), formats }: ExportOptions & { formats?: readonly string[] } = {},
): Promise<void> {
  if ((format === 'markdown' || format === 'zip') && formats?.includes('markdown') === false)
    throw markdownMissing();
  const folder = format === 'markdown' ? path : dirname(path);
  await writing(path, async () => {
    await mkdir(folder, { recursive: true });
    const existing = await stat(path).catch((error) => {
      if (systemCodeOf(error) !== 'ENOENT') throw error;
    });
    if (existing?.isDirectory() && format !== 'markdown') throw new Error('it is a folder. Name a file.');
    await access(existing ? path : folder, constants.W_OK);
  }).catch((error) => {
    throw new GannetError('invalid_request', messageOf(error), { cause: error });
  });
}

async function writeOneFile(pages: Items, path: string, format: StreamFormat): Promise<void> {
  await writing(path, () => mkdir(dirname(path), { recursive: true }));
  const file = await writing(path, () => open(path, 'w'));
  try {
    for await (const chunk of encode(pages, format)) await writing(path, () => file.writeFile(chunk));
  } finally {
    await writing(path, () => file.close());
  }
}

async function writeFolder(pages: Items, folder: string): Promise<void> {
  await writing(folder, () => mkdir(folder, { recursive: true }));
  for await (const { name, text } of markdownFiles(pages)) {
    const path = join(folder, name);
    await writing(path, () => writeFile(path, text));
  }
}
