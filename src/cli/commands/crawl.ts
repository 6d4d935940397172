import { Command } from 'commander';
import {
  addJobFlags,
  addScopeFlags,
  type JobFlags,
  jobOptionsOf,
  type ScopeFlags,
  scopeOptionsOf,
} from '../job-flags.js';
import { addScrapeFlags, type ScrapeFlags, scrapeOptionsOf } from '../scrape-flags.js';

type Flags = ScopeFlags & JobFlags & ScrapeFlags;

const EXAMPLES = `
Examples:
  gannet crawl https://example.com/docs/ --include ^/docs/ --out docs/
  gannet crawl https://example.com --max-pages 200 --out pages.jsonl
  gannet crawl http://localhost:3000 --delay 0 --concurrency 16 --out site.zip`;

export function crawlCommand(): Command {
  return addScrapeFlags(addJobFlags(addScopeFlags(new Command('crawl'), 10_000)))
    .description('Scrape the pages of a site')
    .argument('<url>', 'where to start')
    .addHelpText('after', EXAMPLES)
    .action(crawl);
}

async function crawl(url: string, flags: Flags, command: Command): Promise<void> {
  const options = { ...(await scrapeOptionsOf(flags)), ...scopeOptionsOf(flags), ...jobOptionsOf(flags) };
  const { runJob } = await import('../job-output.js');
  await runJob(command, flags, (gannet) => gannet.crawl(url, options));
}
