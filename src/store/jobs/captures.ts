// Results carry screenshots and PDFs in base64. Where there is a bucket they are kept in it, and the
// result's row has only their names.
import { hash } from 'node:crypto';
import { GannetError, isRecord } from '../../core/index.js';
import type { Blob, Blobs } from './blobs.js';

type Place = { holder: Record<string, unknown>; field: string };

/** The blobs to put before these results are stored `withoutCaptures`. */
export function capturesOf(results: unknown[]): Blob[] {
  const captures = results.flatMap(placesOf).map(({ holder, field }) => holder[field]);
  return [...new Set(captures)]
    .filter((capture) => typeof capture === 'string')
    .map((base64) => ({ name: nameOf(base64), bytes: Buffer.from(base64, 'base64') }));
}

export function withoutCaptures(body: string): string {
  const result = JSON.parse(body);
  for (const { holder, field } of placesOf(result)) {
    const capture = holder[field];
    if (typeof capture === 'string') holder[field] = { blob: nameOf(capture) };
  }
  return JSON.stringify(result);
}

/** A stored result, as it was before it was stored. */
export async function withCaptures(body: string, blobs: Blobs, jobId: string): Promise<unknown> {
  const result = JSON.parse(body);
  for (const { holder, field } of placesOf(result)) {
    const capture = holder[field];
    if (!isRecord(capture)) continue;
    const bytes = await blobs.get(jobId, String(capture.blob));
    if (!bytes) {
      const message = `A screenshot or file of job ${jobId} was put in a bucket, and is not to be found. Set GANNET_S3_URL as it was then.`;
      throw new GannetError('storage_failed', message, { retryable: false });
    }
    holder[field] = Buffer.from(bytes).toString('base64');
  }
  return result;
}

/** Those of a Page, of its actions, and of a flow's result. None is inside the user's own data. */
function placesOf(result: unknown): Place[] {
  if (!isRecord(result)) return [];
  const { actions, artifacts, diagnostics } = result;
  const files = [Object(actions).artifacts, artifacts, Object(diagnostics).screenshot]
    .flat()
    .filter(isRecord);
  return [
    { holder: result, field: 'screenshot' },
    { holder: result, field: 'pdf' },
    ...files.map((holder) => ({ holder, field: 'base64' })),
  ];
}

const nameOf = (base64: string): string => `capture-${hash('sha256', base64, 'hex')}`;
