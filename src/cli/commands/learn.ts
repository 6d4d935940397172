import { dirname, resolve } from 'node:path';
import { Command } from 'commander';
import { GannetError, readJsonFile } from '../../core/index.js';
import type { ExamplePage } from '../../index.js';
import { addModelFlags } from '../flags/extract.js';
import { addFetchFlags, type ScrapeFlags, scrapeOptionsOf } from '../flags/scrape.js';
import { withExamples } from '../help.js';
import { EXIT, print, reportWarnings, say } from '../output/terminal.js';
import { describeUsage } from '../output/usage-text.js';
import { withGannet } from '../with-gannet.js';

type Flags = ScrapeFlags & { examples?: string; out?: string };

const NOTE = `
The examples file lists one to five pages of one template, each a URL or a saved page:
  [{ "url": "pages/kettle.html", "data": { "name": "Travel Kettle", "price": 24.5 } }]`;

const EXAMPLES = [
  'gannet learn --examples examples.json --out shop.json',
  'gannet learn https://example.com/p/1 https://example.com/p/2 --schema product.json --out shop.json',
  'gannet scrape https://example.com/p/7 --recipe shop.json',
];

export function learnCommand(): Command {
  const command = new Command('learn')
    .description('Learn a recipe from pages and the values that you want from them')
    .argument('[url|file...]', 'one to five pages for a language model to read, in place of --examples')
    .option('--examples <file>', 'a JSON list of { url, data }')
    .option('--out <file>', 'write the recipe here (default: print it)');
  addFetchFlags(addModelFlags(command))
    .option('--wait-for <selector>', 'wait in the browser until this is on the page')
    .addHelpText('after', NOTE)
    .action(learn);
  return withExamples(command, EXAMPLES);
}

async function learn(urls: string[], flags: Flags, command: Command): Promise<void> {
  checkFlags(urls, flags);
  const file = flags.examples;
  const examples = file ? ((await readJsonFile(file, { keepsDigits: true })) as ExamplePage[]) : urls;
  const { extract, ...fetching } = await scrapeOptionsOf(flags);
  const options = { ...fetching, ...extract, baseDir: file && dirname(file) };
  const { recipe, report, usage } = await withGannet(command, (gannet, signal) =>
    gannet.learn(examples, { ...options, signal }),
  );

  if (usage) say(`Model: ${describeUsage(usage)}.`);
  reportWarnings(report.problems);
  say(`The recipe gives back ${report.matched} of the examples' ${report.values} values.`);
  if (!report.ok) process.exitCode = EXIT.failed;
  if (report.matched === 0) return;
  const { formatRecipe, saveRecipe } = await import('../output/recipe-file.js');
  if (flags.out) await saveRecipe(recipe, flags.out);
  else print(formatRecipe(recipe));
}

function checkFlags(urls: string[], { examples, schema, prompt, out }: Flags): void {
  const asksModel = schema !== undefined || prompt !== undefined;
  if (examples ? urls.length > 0 || asksModel : urls.length === 0 || !asksModel)
    throw new GannetError(
      'invalid_request',
      'Give either --examples FILE, or pages with --schema or --prompt.',
    );
  if (out && [examples, schema, ...urls].some((input) => input && resolve(input) === resolve(out)))
    throw new GannetError(
      'invalid_request',
      `--out would overwrite the ${examples ? 'examples' : 'input'}. Name another file.`,
    );
}
