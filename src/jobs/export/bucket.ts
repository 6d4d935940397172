import { GannetError } from '../../core/index.js';
import type { Store } from '../../store/index.js';
import type { StreamFormat } from './schema.js';

/** An export in the bucket. `url` downloads it with no key, and `size` is in bytes. */
export type BucketExport = { url: string; format: StreamFormat; size: number; expiresAt: string };

/** A job has one export in each format, which a later one replaces and which is pruned with the job. */
export async function exportToBucket(
  { bucket }: Store,
  jobId: string,
  chunks: AsyncIterable<string | Buffer>,
  { format, expiresInMs }: { format: StreamFormat; expiresInMs: number },
): Promise<BucketExport> {
  if (!bucket)
    throw new GannetError(
      'conflict',
      'There is no bucket, as GANNET_S3_URL is not set. Download the export instead.',
    );
  const name = `export.${format}`;
  const size = await bucket.upload(jobId, name, chunks);
  const expiresAt = new Date(Date.now() + expiresInMs).toISOString();
  return { url: bucket.link(jobId, name, `${jobId}.${format}`, expiresInMs), format, size, expiresAt };
}
