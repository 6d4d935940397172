import { dirname, resolve } from 'node:path';
import { Command } from 'commander';
import { GannetError, readJsonFile } from '../../core/index.js';
import type { ExamplePage } from '../../index.js';
import { EXIT, print, reportWarnings, say } from '../output.js';
import { addFetchFlags, type ScrapeFlags, scrapeOptionsOf } from '../scrape-flags.js';
import { withGannet } from '../with-gannet.js';

type Flags = ScrapeFlags & { examples: string; out?: string };

const EXAMPLES = `
The examples file lists one to five pages of one template, each a URL or a saved page:
  [{ "url": "pages/kettle.html", "data": { "name": "Travel Kettle", "price": 24.5 } }]

Examples:
  gannet learn --examples examples.json --out shop.json
  gannet scrape https://example.com/p/7 --recipe shop.json`;

export function learnCommand(): Command {
  const command = new Command('learn')
    .description('Learn a recipe from pages and the values that you want from them')
    .requiredOption('--examples <file>', 'a JSON list of { url, data }')
    .option('--out <file>', 'write the recipe here (default: print it)');
  return addFetchFlags(command)
    .option('--wait-for <selector>', 'wait in the browser until this is on the page')
    .addHelpText('after', EXAMPLES)
    .action(learn);
}

async function learn(flags: Flags, command: Command): Promise<void> {
  if (flags.out && resolve(flags.out) === resolve(flags.examples))
    throw new GannetError('invalid_request', '--out would overwrite the examples. Name another file.');
  const examples = (await readJsonFile(flags.examples)) as ExamplePage[];
  const options = { ...(await scrapeOptionsOf(flags)), baseDir: dirname(flags.examples) };
  const { recipe, report } = await withGannet(command, (gannet, signal) =>
    gannet.learn(examples, { ...options, signal }),
  );

  reportWarnings(report.problems);
  say(`The recipe gives back ${report.matched} of the examples' ${report.values} values.`);
  if (!report.ok) process.exitCode = EXIT.failed;
  if (report.matched === 0) return;
  const { formatRecipe, saveRecipe } = await import('../recipe-file.js');
  if (flags.out) await saveRecipe(recipe, flags.out);
  else print(formatRecipe(recipe));
}
