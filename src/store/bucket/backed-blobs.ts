import { type Logger, messageOf } from '../../core/index.js';
import type { Blobs } from '../blobs.js';
import { REST_MS } from './limits.js';

/**
 * Blobs in the bucket, with the database behind it. That has those from before there was a bucket, and
 * takes those that the bucket cannot, so an outage neither loses a page nor holds up a job.
 */
export function backedBlobs(bucket: Blobs, database: Blobs, logger: Logger): Blobs {
  let restsUntil = 0;
  return {
    put: async (folder, blobs) => {
      if (blobs.length === 0) return;
      if (performance.now() < restsUntil) return database.put(folder, blobs);
      try {
        await bucket.put(folder, blobs);
      } catch (error) {
        restsUntil = performance.now() + REST_MS;
        logger.warn(`${messageOf(error)} Meanwhile files are kept in the database.`);
        await database.put(folder, blobs);
      }
    },

    get: async (folder, name) => (await database.get(folder, name)) ?? bucket.get(folder, name),

    remove: async (folder) => {
      await bucket.remove(folder);
      await database.remove(folder);
    },
  };
}
