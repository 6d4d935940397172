import { Command } from 'commander';
import {
  addJobFlags,
  addScopeFlags,
  IDEMPOTENT_HELP,
  type JobFlags,
  jobOptionsOf,
  type ScopeFlags,
  scopeOptionsOf,
} from '../flags/job.js';
import { addModelJobFlags, type ModelJobFlags, modelJobOptionsOf } from '../flags/model-job.js';
import { addScrapeFlags, type ScrapeFlags, scrapeOptionsOf } from '../flags/scrape.js';
import { withExamples } from '../help.js';

type Flags = ScopeFlags & JobFlags & ScrapeFlags & ModelJobFlags & { idempotent?: boolean; keep?: string };

const EXAMPLES = [
  'gannet crawl https://example.com/docs/ --include ^/docs/ --out docs/',
  'gannet crawl https://example.com --max-pages 200 --out pages.jsonl',
  'gannet crawl http://localhost:3000 --delay 0 --concurrency 16 --out site.zip',
];

export function crawlCommand(): Command {
  const command = addModelJobFlags(addScrapeFlags(addJobFlags(addScopeFlags(new Command('crawl'), 10_000))))
    .description('Scrape the pages of a site')
    .argument('<url>', 'where to start')
    .option('--keep <text>', 'which pages to keep, in plain words; a model decides')
    .option('--idempotent', IDEMPOTENT_HELP)
    .action(crawl);
  return withExamples(command, EXAMPLES);
}

async function crawl(url: string, flags: Flags, command: Command): Promise<void> {
  const options = {
    ...(await scrapeOptionsOf(flags)),
    ...scopeOptionsOf(flags),
    ...jobOptionsOf(flags),
    ...modelJobOptionsOf(flags),
    keepPrompt: flags.keep,
    idempotent: flags.idempotent,
  };
  const { runJob } = await import('../output/job-results.js');
  await runJob(command, flags, (gannet) => gannet.crawl(url, options));
}
