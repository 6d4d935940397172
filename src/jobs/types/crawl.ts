import { parseInput } from '../../core/index.js';
import type { JobRoute, JobType } from '../engine/job-type.js';
import { withModel } from '../model/with-model.js';
import { type CrawlSettings, planCrawl } from '../pages/crawl-plan.js';
import { Crawler } from '../pages/crawler.js';
import { pageOfFailure, refuseBadActions } from '../pages/page-task.js';
import type { PageServices } from '../pages/visitor.js';
import { crawlRequestSchema } from '../schema.js';

export const route: JobRoute = { summary: 'Scrape the pages of a site', request: crawlRequestSchema };

/** Scrapes the pages of a site. */
export default function crawl(services: PageServices): JobType<CrawlSettings> {
  return withModel(services, {
    plan: async (input) => {
      const request = parseInput(crawlRequestSchema, input, 'crawl options');
      await refuseBadActions(request.actions, services);
      return planCrawl(request);
    },
    open: (settings, job) =>
      new Crawler(settings, job, services, { keepsSource: true, resultOf: (page) => page }),
    failure: pageOfFailure,
  });
}
