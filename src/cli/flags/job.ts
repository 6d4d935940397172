import { type Command, Option } from 'commander';
import type { BatchOptions, ExportFormat, MapOptions } from '../../index.js';
import { STREAM_FORMATS } from '../../jobs/index.js';
import { given, repeated, wholeNumber } from './values.js';

export type OutputFlags = {
  out?: string;
  outFormat?: ExportFormat;
  quiet?: boolean;
  formats?: readonly string[];
};

export type JobFlags = OutputFlags & {
  concurrency?: number;
  delay?: number;
  resume?: boolean;
  name?: string;
};

/** The values are passed on as they were typed; the options' schema checks them. */
export type ScopeFlags = Pick<
  MapOptions,
  'maxPages' | 'depth' | 'subdomains' | 'sitemap' | 'nextSelector' | 'hashRoutes'
> & {
  include?: string[];
  exclude?: string[];
};

export const IDEMPOTENT_HELP = 'running the --actions twice is harmless, so a crash may repeat them';

export function addOutputFlags(command: Command): Command {
  const formats = [...STREAM_FORMATS, 'markdown'];
  return command
    .optionsGroup('Output:')
    .option(
      '-o, --out <path>',
      'a .jsonl, .json, .csv or .zip file, or a folder for Markdown files (default: JSON Lines on stdout)',
    )
    .addOption(
      new Option('--out-format <name>', "the format, where the path's ending does not tell").choices(formats),
    )
    .addOption(new Option('--json', 'what scrape calls it').implies({ outFormat: 'jsonl' }).hideHelp())
    .option('-q, --quiet', 'show no progress and no summary')
    .optionsGroup('Options:');
}

/** The flags of every command that starts a job. */
export function addJobFlags(command: Command): Command {
  command
    .optionsGroup('Job:')
    .option('--concurrency <n>', 'pages at a time (default: 8)', wholeNumber)
    .option(
      '--delay <ms>',
      'least time between requests to one host (default: 500; 0 for your own site)',
      wholeNumber,
    )
    .option('--resume', 'carry on the last run of this same command')
    .option('--name <text>', 'a label for "gannet jobs"');
  return addOutputFlags(command);
}

export function jobOptionsOf({
  concurrency,
  delay,
  resume,
  name,
}: JobFlags): Pick<BatchOptions, 'concurrency' | 'delayMs' | 'resume' | 'name'> {
  return given({ concurrency, delayMs: delay, resume, name });
}

export function addScopeFlags(command: Command, defaultMaxPages: number): Command {
  return command
    .optionsGroup('Scope:')
    .option('--max-pages <n>', `stop after this many pages (default: ${defaultMaxPages})`, wholeNumber)
    .option('--depth <n>', 'go at most this many links from the start', wholeNumber)
    .option('--include <pattern>', 'only URLs that match this regular expression; may be repeated', repeated)
    .option('--exclude <pattern>', 'no URLs that match this regular expression; may be repeated', repeated)
    .option('--subdomains', "also the site's subdomains")
    .option('--sitemap <on|off|only>', 'take URLs from sitemaps (default: on, but off with --depth)')
    .option('--next-selector <selector>', 'follow only the next-page link that this CSS selector finds')
    .option('--hash-routes', 'treat #/path as a page of its own')
    .optionsGroup('Options:');
}

export function scopeOptionsOf(flags: ScopeFlags): MapOptions {
  const { maxPages, depth, include, exclude, subdomains, sitemap, nextSelector, hashRoutes } = flags;
  return given({
    maxPages,
    depth,
    includePatterns: include,
    excludePatterns: exclude,
    subdomains,
    sitemap,
    nextSelector,
    hashRoutes,
  });
}
