import { parseInput } from '../../core/index.js';
import type { Page } from '../../scrape/index.js';
import type { MapEntry } from '../control/map-entries.js';
import type { JobRoute, JobType } from '../engine/job-type.js';
import { type CrawlSettings, planCrawl } from '../pages/crawl-plan.js';
import { Crawler } from '../pages/crawler.js';
import { pageOfFailure } from '../pages/page-task.js';
import type { PageServices } from '../pages/visitor.js';
import { mapRequestSchema } from '../schema.js';

export const route: JobRoute = { summary: "List a site's URLs", request: mapRequestSchema };

/** Crawls a site for its URLs, and converts no page. */
export default function map(services: PageServices): JobType<CrawlSettings> {
  return {
    plan: (request) =>
      planCrawl({
        ...parseInput(mapRequestSchema, request, 'map options'),
        formats: [],
        onlyMainContent: false,
      }),
    open: (settings, job) => new Crawler(settings, job, services, { keepsSource: false, resultOf: entryOf }),
    failure: pageOfFailure,
  };
}

function entryOf({ finalUrl, metadata }: Page): MapEntry {
  return { url: finalUrl, title: metadata.title ?? null, description: metadata.description ?? null };
}
