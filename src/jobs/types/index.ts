import type { JobRoute } from '../engine/job-type.js';
import type { JobTypes } from '../extension.js';

export const JOB_TYPES: JobTypes = {
  batch: () => import('./batch.js'),
  crawl: () => import('./crawl.js'),
  discover: () => import('./discover.js'),
  extract: () => import('./extract.js'),
  flow: () => import('./flow.js'),
  generate: () => import('./generate.js'),
  learn: () => import('./learn.js'),
  map: () => import('./map.js'),
  research: () => import('./research.js'),
  scrape: () => import('./scrape.js'),
};

/** The routes that job types ask for, each with its type's name. */
export async function declaredRoutes(): Promise<(JobRoute & { type: string })[]> {
  const routes = Object.entries(JOB_TYPES).map(async ([type, load]) => {
    const { route } = await load();
    return route ? [{ type, ...route }] : [];
  });
  return (await Promise.all(routes)).flat();
}
