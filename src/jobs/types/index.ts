import type { JobType } from '../engine/job-type.js';
import type { PageServices } from '../pages/visitor.js';

/** Each is loaded when a job first needs it. */
export const JOB_TYPES: Record<string, () => Promise<(services: PageServices) => JobType>> = {
  batch: async () => (await import('./batch.js')).batch,
  crawl: async () => (await import('./crawl.js')).crawl,
  flow: async () => (await import('./flow.js')).flow,
  map: async () => (await import('./map.js')).map,
  scrape: async () => (await import('./scrape.js')).scrape,
};
