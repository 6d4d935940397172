import { type Logger, messageOf } from '../../core/index.js';
import type { Blobs } from '../jobs/blobs.js';
import type { Bucket } from './bucket.js';

/**
 * Blobs in the bucket, with the database behind it. That has those from before there was a bucket, and
 * takes those that the bucket cannot, so an outage neither loses a page nor holds up a job.
 */
export function backedBlobs(bucket: Bucket, database: Blobs, logger: Logger): Blobs {
  let isDown = false;

  // No write waits for this, since a bucket that hangs would slow every page.
  const lookForReturn = (): void =>
    void bucket.check().then(
      () => {
        if (isDown) logger.info('The bucket takes files again.');
        isDown = false;
      },
      (error) => logger.debug(messageOf(error)),
    );

  return {
    put: async (folder, blobs) => {
      if (blobs.length === 0) return;
      if (isDown) lookForReturn();
      else {
        try {
          return await bucket.put(folder, blobs);
        } catch (error) {
          isDown = true;
          logger.warn(`${messageOf(error)} Meanwhile files are kept in the database.`);
        }
      }
      await database.put(folder, blobs);
    },

    get: async (folder, name) => (await database.get(folder, name)) ?? bucket.get(folder, name),

    remove: async (folder) => {
      await bucket.remove(folder);
      await database.remove(folder);
    },
  };
}
