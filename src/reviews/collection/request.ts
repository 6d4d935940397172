import { stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { namesFile, readUserFile } from '../../core/index.js';
import type { ReviewsRequest } from '../sources/schema.js';

/** The part of a request that names what to collect. A file is sent as its content, since a job names no path. */
export async function subjectOf(
  target: string,
  allowsFiles: boolean,
): Promise<Pick<ReviewsRequest, 'url' | 'file'>> {
  if (typeof target !== 'string' || !allowsFiles || !namesFile(target)) return { url: target ?? '' };
  const base64 = (await readUserFile(target)).toString('base64');
  if (target === '-') return { file: { name: 'standard input', base64 } };
  return { file: { name: basename(target), base64, savedAt: (await stat(target)).mtime.toISOString() } };
}
