import { setFlagsFromString } from 'node:v8';
import { Command } from 'commander';
import { GannetError, namesFile } from '../../core/index.js';
import type { Page, ScrapeOptions } from '../../index.js';
import { addScrapeFlags, type ScrapeFlags, scrapeOptionsOf } from '../flags/scrape.js';
import { withExamples } from '../help.js';
import { print, printJson, reportError, reportWarnings } from '../output/terminal.js';
import { withGannet } from '../with-gannet.js';

type Flags = ScrapeFlags & { json?: boolean; baseUrl?: string; saveMended?: string };

const EXAMPLES = [
  'gannet scrape https://example.com/post',
  'gannet scrape https://example.com/post --formats markdown,links --json',
  'gannet scrape https://example.com/feed --scroll --wait-for .post',
  'gannet scrape https://example.com --formats screenshot > page.png',
  'gannet scrape saved.html --base-url https://example.com/post',
];

export function scrapeCommand(): Command {
  const command = addScrapeFlags(new Command('scrape'))
    .description('Print a page as Markdown, or in other formats')
    .argument('<url|file>', 'a URL, a saved page, or - for standard input')
    .option('--json', 'print the whole Page as JSON')
    .option('--base-url <url>', 'where a saved page came from, to make its links absolute')
    .option(
      '--save-mended <file>',
      'with --recipe: if the page has been redesigned, write the mended recipe here',
    )
    .action(scrape);
  return withExamples(command, EXAMPLES);
}

async function scrape(target: string, flags: Flags, command: Command): Promise<void> {
  const options = await scrapeOptionsOf(flags);
  const { scrapeFile } = await import('../saved-page.js');
  if (flags.saveMended && !flags.recipe)
    throw new GannetError('invalid_request', '--save-mended needs --recipe FILE. Add it.');
  const isFile = namesFile(target);
  if (flags.baseUrl && !isFile)
    throw new GannetError('invalid_request', '--base-url is for saved pages. Leave it out with a URL.');
  // Node would wait at exit for V8 to optimise undici's WebAssembly parser, which takes longer than one page does.
  setFlagsFromString('--liftoff-only');
  const page = isFile
    ? await scrapeFile(target, options, flags.baseUrl)
    : await withGannet(command, (gannet, signal) => gannet.scrape(target, { ...options, signal }));

  if (flags.json) printJson(page);
  else if (page.status === 'ok') printAsked(page, options);
  reportWarnings(page.warnings);
  if (page.mendedRecipe)
    await (await import('../output/recipe-file.js')).offerMended(page.mendedRecipe, flags.saveMended);
  if (page.status === 'failed') reportError(page.error);
}

/** One format, or the data, is printed bare: an image or a PDF as its bytes. Several need the Page around them. */
function printAsked(page: Page, options: ScrapeOptions): void {
  const implied = (['screenshot', 'responses', 'data'] as const).filter(
    (name) => options[name === 'data' ? 'extract' : name],
  );
  const [only = 'markdown', ...more] = new Set([...(options.formats ?? []), ...implied]);
  const value = more.length === 0 ? (page[only] ?? null) : page;
  if (typeof value !== 'string' || only === 'data') printJson(value);
  else if (only !== 'screenshot' && only !== 'pdf') print(value);
  else if (process.stdout.isTTY) printJson(page);
  else process.stdout.write(Buffer.from(value, 'base64'));
}
