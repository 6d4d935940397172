import type { Command } from 'commander';
import { CONTENT_FORMATS } from '../../content/index.js';
import { isRecord, readJsonFile } from '../../core/index.js';
import type { ScrapeOptions } from '../../index.js';
import { CAPTURE_FORMATS } from '../../scrape/schema.js';
import { type AccessFlags, accessOptionsOf, addAccessFlags } from './access.js';
import { addExtractFlags, type ExtractFlags, extractOptionOf } from './extract.js';
import { commaList, given, repeated, wholeNumber } from './values.js';

/** A page's usual time is too short for a person to pass a challenge in. */
const HANDOVER_TIMEOUT_MS = 180_000;

/** The values are passed on as they were typed; the options' schema checks them. */
export type ScrapeFlags = ExtractFlags &
  AccessFlags &
  Pick<
    ScrapeOptions,
    | 'formats'
    | 'engine'
    | 'includeTags'
    | 'excludeTags'
    | 'waitFor'
    | 'scroll'
    | 'block'
    | 'responses'
    | 'robots'
  > & {
    wholePage?: boolean;
    timeout?: number;
    maxAge?: number;
    fullPage?: boolean;
    actions?: string;
  };

/** The flags that `scrape`, `batch` and `crawl` share. */
export function addScrapeFlags(command: Command): Command {
  command
    .optionsGroup('Content:')
    .option(
      '--formats <a,b>',
      [...CONTENT_FORMATS, ...CAPTURE_FORMATS].join(', ').replace('markdown', '$& (default)'),
      commaList,
    )
    .option('--whole-page', 'keep menus, footers and the like')
    .option(
      '--include-tags <selector>',
      'keep only what this CSS selector matches; may be repeated',
      repeated,
    )
    .option(
      '--exclude-tags <selector>',
      'leave out what this CSS selector matches; may be repeated',
      repeated,
    );
  addFetchFlags(command)
    .optionsGroup('In the browser:')
    .option('--wait-for <selector>', 'wait until this is on the page')
    .option('--actions <file>', 'a JSON list of steps to run first, such as click, type and forEach')
    .option('--scroll', 'scroll to the end, collecting infinite lists')
    .option('--block <pattern>', 'do not load URLs that contain this; may be repeated', repeated)
    .option(
      '--responses <pattern>',
      "keep the page's JSON calls whose URLs contain this; may be repeated",
      repeated,
    )
    .option('--full-page', 'take a screenshot of the whole page, not only the viewport');
  return addExtractFlags(command).optionsGroup('Options:');
}

/** Those that `map` takes too. */
export function addFetchFlags(command: Command): Command {
  command
    .optionsGroup('Fetching:')
    .option('--engine <name>', 'auto (default), http or browser')
    .option('--timeout <ms>', 'time allowed for a page, retries included (default: 30000)', wholeNumber)
    .option('--max-age <ms>', 'use the cache, taking responses up to this old', wholeNumber)
    .option('--robots', 'obey robots.txt for URLs that you name, too')
    .option('--no-robots', 'ignore robots.txt and nofollow, as on a site of your own');
  return addAccessFlags(command);
}

export async function scrapeOptionsOf(flags: ScrapeFlags): Promise<ScrapeOptions> {
  return given({
    formats: flags.formats,
    onlyMainContent: flags.wholePage ? false : undefined,
    includeTags: flags.includeTags,
    excludeTags: flags.excludeTags,
    engine: flags.engine,
    timeoutMs: flags.timeout ?? (flags.solveCaptcha || flags.handOver ? HANDOVER_TIMEOUT_MS : undefined),
    ...(await accessOptionsOf(flags)),
    extract: await extractOptionOf(flags),
    waitFor: flags.waitFor,
    actions: flags.actions === undefined ? undefined : await readActions(flags.actions),
    scroll: flags.scroll,
    block: flags.block,
    responses: flags.responses,
    screenshot: flags.fullPage ? { fullPage: true } : undefined,
    maxAgeMs: flags.maxAge,
    robots: flags.robots,
  });
}

/** The file holds the list, or a request with the list under "actions". */
async function readActions(path: string): Promise<ScrapeOptions['actions']> {
  const content = await readJsonFile(path);
  const isWrapped = isRecord(content) && Object.keys(content).join() === 'actions';
  return (isWrapped ? content.actions : content) as ScrapeOptions['actions'];
}
