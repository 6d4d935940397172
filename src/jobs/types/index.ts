import type { JobTypes } from '../extension.js';

export const JOB_TYPES: JobTypes = {
  batch: async () => (await import('./batch.js')).batch,
  crawl: async () => (await import('./crawl.js')).crawl,
  discover: async () => (await import('./discover.js')).discover,
  extract: async () => (await import('./extract.js')).extract,
  flow: async () => (await import('./flow.js')).flow,
  generate: async () => (await import('./generate.js')).generate,
  learn: async () => (await import('./learn.js')).learn,
  map: async () => (await import('./map.js')).map,
  research: async () => (await import('./research.js')).research,
  scrape: async () => (await import('./scrape.js')).scrape,
};
