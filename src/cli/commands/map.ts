import { Command } from 'commander';
import type { MapEntry } from '../../index.js';
import {
  addJobFlags,
  addScopeFlags,
  type JobFlags,
  jobOptionsOf,
  type ScopeFlags,
  scopeOptionsOf,
} from '../flags/job.js';
import { addFetchFlags, type ScrapeFlags, scrapeOptionsOf } from '../flags/scrape.js';
import { withExamples } from '../help.js';

type Flags = ScopeFlags & JobFlags & ScrapeFlags;

const EXAMPLES = [
  'gannet map https://example.com --depth 2',
  'gannet map https://example.com --sitemap only --out urls.csv',
];

export function mapCommand(): Command {
  const command = addFetchFlags(addJobFlags(addScopeFlags(new Command('map'), 50_000)))
    .optionsGroup('Options:')
    .description("List a site's URLs, with title and description")
    .argument('<url>', 'where to start')
    .action(map);
  return withExamples(command, EXAMPLES);
}

async function map(url: string, flags: Flags, command: Command): Promise<void> {
  const { resume, ...options } = {
    ...(await scrapeOptionsOf(flags)),
    ...scopeOptionsOf(flags),
    ...jobOptionsOf(flags),
  };
  const { runJob } = await import('../output/job-results.js');
  await runJob(command, { ...flags, formats: [] }, (gannet) =>
    gannet.jobs.start<MapEntry>('map', { ...options, url }, { resume }),
  );
}
