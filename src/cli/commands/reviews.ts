import { Command, Option } from 'commander';
import type { ReviewCollection, ReviewsOptions } from '../../index.js';
import { type AccessFlags, accessOptionsOf, addAccessFlags } from '../flags/access.js';
import { reportEnding } from '../flags/agent.js';
import { amount, type ModelJobFlags, modelJobOptionsOf } from '../flags/model-job.js';
import { given, wholeNumber } from '../flags/values.js';
import { withExamples } from '../help.js';
import { printJson, say } from '../output/terminal.js';
import { withGannet } from '../with-gannet.js';

type Passed =
  | 'source'
  | 'onlyNew'
  | 'omitAuthors'
  | 'maxReviews'
  | 'maxPages'
  | 'language'
  | 'businessId'
  | 'businessName'
  | 'engine'
  | 'robots';

type Flags = AccessFlags &
  ModelJobFlags &
  Pick<ReviewsOptions, Passed> & {
    classify?: boolean;
    profile?: Exclude<ReviewsOptions['classify'], boolean | undefined>['profile'];
    delay?: number;
    timeout?: number;
  };

const EXAMPLES = [
  'gannet reviews https://reviews.example/acme --classify',
  'gannet reviews "https://www.google.com/maps?cid=1234567890123456789" --session google --only-new',
  'gannet reviews export.csv --business-name "Acme Cafe" --omit-authors',
];

export function reviewsCommand(): Command {
  const command = new Command('reviews')
    .description("Collect a business's reviews, and print { business, reviews }")
    .argument(
      '<url|file>',
      'a Google Maps listing or a page with schema.org reviews; a saved page; or CSV, JSON or .xlsx',
    )
    .optionsGroup('Classifying:')
    .option('--classify', 'add `spans` to each review, and gather issues from them')
    .addOption(
      new Option('--profile <name>', 'how much a span says: lite, core, standard (default) or full').implies({
        classify: true,
      }),
    )
    .option('--max-cost <usd>', 'with a model: classify no more once this much is spent', amount)
    .optionsGroup('Collecting:')
    .option('--only-new', 'print only what is new or edited since the last collection, and stop early')
    .option('--omit-authors', "leave authors' names and profiles out of the output and the store")
    .option('--max-reviews <n>', 'the most to read (default: 5000 from a site)', wholeNumber)
    .option('--max-pages <n>', 'the most pages to follow (default: 500)', wholeNumber)
    .option('--source <kind>', 'auto (default), google_maps or page')
    .option('--language <tag>', "in which Google shows the listing, or a file's dates are written")
    .option(
      '--business-id <id>',
      'what to store the reviews under (default: made from the listing or the file)',
    )
    .option('--business-name <name>', 'in place of the name that is found')
    .optionsGroup('Fetching:')
    .option('--engine <name>', 'for pages: auto (default), http or browser')
    .option(
      '--delay <ms>',
      'the least time between two requests (default: 500, or 250 in a list)',
      wholeNumber,
    )
    .option('--robots', 'obey robots.txt for the URL that you name, too')
    .option('--no-robots', 'ignore robots.txt for the pages that follow it')
    .option('--timeout <ms>', 'time allowed for reading (default: 900000)', wholeNumber);
  return withExamples(addAccessFlags(command).action(reviews), EXAMPLES);
}

async function reviews(target: string, flags: Flags, command: Command): Promise<void> {
  const { source, onlyNew, omitAuthors, maxReviews, maxPages, language, businessId, businessName } = flags;
  const { classify = false, profile, engine, robots } = flags;
  const options: ReviewsOptions = given({
    ...{
      source,
      onlyNew,
      omitAuthors,
      maxReviews,
      maxPages,
      language,
      businessId,
      businessName,
      engine,
      robots,
    },
    classify: classify && given({ profile }),
    delayMs: flags.delay,
    timeoutMs: flags.timeout,
    budget: modelJobOptionsOf(flags).budget,
    ...(await accessOptionsOf(flags)),
    onProgress: ({ stage, message }) => say(`${stage}: ${message}`),
  });
  const result = await withGannet(command, (gannet, signal) =>
    gannet.reviews(target, { ...options, signal }),
  );
  printJson(result);
  if (!result.error) say(describeCounts(result));
  reportEnding(result);
}

function describeCounts({ counts }: ReviewCollection): string {
  return `${counts.new} new, ${counts.edited} edited, ${counts.unchanged} unchanged.`;
}
