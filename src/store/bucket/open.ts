import { type Logger, silentLogger } from '../../core/index.js';
import type { Bucket } from './bucket.js';

/** Checks the URL, and sends nothing. Without one, no code for S3 is loaded. */
export async function openBucket(options: { s3Url?: string; logger?: Logger }): Promise<Bucket | undefined> {
  if (options.s3Url === undefined) return undefined;
  const { Bucket } = await import('./bucket.js');
  return new Bucket(options.s3Url, options.logger ?? silentLogger);
}
