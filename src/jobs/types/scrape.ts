import { parseInput } from '../../core/index.js';
import { parseUrl, withoutCredentials } from '../../net/index.js';
import type { JobType } from '../engine/job-type.js';
import { pageOfFailure } from '../pages/page-task.js';
import { runNow } from '../pages/run-now.js';
import type { PageServices } from '../pages/visitor.js';
import { decodeUploads, type Uploads } from '../requests/uploads.js';
import { scrapeRequestSchema } from '../schema.js';
import batch from './batch.js';

export type BatchSettings = Parameters<ReturnType<typeof batch>['open']>[0];

/** A batch of one page, for which somebody is waiting: it never goes back in line, and fails with its page. */
export default function scrape(services: PageServices): JobType<BatchSettings & { uploads?: Uploads }> {
  const batchWith = (uploads?: Uploads): JobType<BatchSettings> =>
    batch(
      { ...services, files: { ...services.files, uploads: decodeUploads(uploads) } },
      { hasOneResult: true },
    );
  return {
    plan: async (request) => {
      const { url, uploads } = parseInput(scrapeRequestSchema, request, 'scrape options');
      const given = parseUrl(url);
      const { url: _url, uploads: _uploads, ...options } = Object(request);
      const plan = await batchWith(uploads).plan({
        ...options,
        urls: [given.href],
        concurrency: 1,
        delayMs: 0,
      });
      const { concurrency, delayMs, ...shown } = plan.shown;
      return { ...plan, settings: { ...plan.settings, uploads }, shown, url: withoutCredentials(given).href };
    },
    open: ({ uploads, ...settings }, job) => {
      const runner = batchWith(uploads).open(settings, job);
      return {
        ...runner,
        readyInMs: () => 0,
        run: (task, context) => runNow(runner, task, context, settings.timeoutMs),
      };
    },
    failure: pageOfFailure,
    hasOneResult: true,
  };
}
