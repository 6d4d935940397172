import { resolve } from 'node:path';
import { Command } from 'commander';
import { GannetError } from '../../core/index.js';
import { addJobFlags, IDEMPOTENT_HELP, type JobFlags, jobOptionsOf } from '../flags/job.js';
import { addModelJobFlags, type ModelJobFlags, modelJobOptionsOf } from '../flags/model-job.js';
import { addScrapeFlags, type ScrapeFlags, scrapeOptionsOf } from '../flags/scrape.js';
import { withExamples } from '../help.js';

type Flags = JobFlags & ScrapeFlags & ModelJobFlags & { idempotent?: boolean };

const EXAMPLES = [
  'gannet batch urls.txt --out pages.jsonl',
  'gannet batch products.csv --fields fields.json --out prices.csv',
  'gannet map https://example.com | gannet batch - --out pages/',
];

export function batchCommand(): Command {
  const command = addModelJobFlags(addScrapeFlags(addJobFlags(new Command('batch'))))
    .description('Scrape a list of URLs')
    .argument('<file>', 'the list, as text, CSV or JSON, or - for standard input')
    .option('--idempotent', IDEMPOTENT_HELP)
    .action(batch);
  return withExamples(command, EXAMPLES);
}

async function batch(file: string, flags: Flags, command: Command): Promise<void> {
  if (file !== '-' && flags.out !== undefined && resolve(flags.out) === resolve(file)) {
    throw new GannetError(
      'invalid_request',
      `--out would overwrite the list ${file} itself. Name another file.`,
    );
  }
  const options = {
    name: file === '-' ? undefined : file.slice(-200),
    ...(await scrapeOptionsOf(flags)),
    ...jobOptionsOf(flags),
    ...modelJobOptionsOf(flags),
    idempotent: flags.idempotent,
  };
  const [{ readUrlList }, { runJob }] = await Promise.all([
    import('../../crawl/index.js'),
    import('../output/job-results.js'),
  ]);
  const urls = (await readUrlList(file)).map((entry) =>
    'url' in entry ? entry.url : { url: entry.text, error: entry.error.message },
  );
  await runJob(command, flags, (gannet) => gannet.batch(urls, options));
}
