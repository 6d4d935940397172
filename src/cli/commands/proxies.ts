import { Command, InvalidArgumentError } from 'commander';
import { GannetError } from '../../core/index.js';
import type { Proxies, ProxyReport } from '../../index.js';
import { type FilterValues, filterOption, proxiesOption } from '../flags/proxy.js';
import { given, wholeNumber } from '../flags/values.js';
import { withExamples } from '../help.js';
import { EXIT, print, printJson, say } from '../output/terminal.js';
import { withGannet } from '../with-gannet.js';

type Flags = { json?: boolean; filter?: FilterValues };

const EXAMPLES = [
  'gannet proxies list --proxies proxies.txt --filter country=DE',
  'gannet proxies stats --json',
  'gannet proxies test --proxies proxies.txt --url https://example.com',
  'gannet proxies rotate --filter country=US',
  'gannet proxies clean --min-success-rate 0.5',
];

export function proxiesCommand(): Command {
  const proxies = new Command('proxies').description('List, test, rotate and clean a pool of proxies');
  const verb = (name: string, description: string): Command =>
    proxies
      .command(name, { isDefault: name === 'list' })
      .description(description)
      .addOption(proxiesOption())
      .option('--json', 'print JSON');
  verb('list', 'List the proxies, with their health')
    .addOption(filterOption('--filter'))
    .option('--removed', 'include those that "clean" removed')
    .action(list);
  verb('stats', 'Count the proxies by state, country and protocol').action(stats);
  verb('test', 'Try each proxy; one that passes is back in use')
    .argument('[proxy]', "an id from the list, or a proxy's URL (default: the whole pool)")
    .addOption(filterOption('--filter'))
    .option('--url <url>', 'what to fetch (default: GANNET_PROXY_TEST_URL, or only connect)')
    .option('--timeout <ms>', 'for each proxy (default: 10000)', wholeNumber)
    .action(test);
  verb('rotate', 'Move on to the next proxy').addOption(filterOption('--filter')).action(rotate);
  verb('clean', 'Take the proxies that mostly fail out of use')
    .option('--min-success-rate <rate>', 'from 0 to 1 (default: 0.1)', rate)
    .action(clean);
  return withExamples(proxies, EXAMPLES);
}

function rate(text: string): number {
  if (!/^\d*\.?\d+$/.test(text)) throw new InvalidArgumentError('Give a number from 0 to 1.');
  return Number(text);
}

function withProxies<T>(
  command: Command,
  work: (proxies: Proxies, signal: AbortSignal) => Promise<T>,
): Promise<T> {
  return withGannet(command, (gannet, signal) => work(gannet.proxies, signal));
}

async function list(
  { json, filter, removed }: Flags & { removed?: boolean },
  command: Command,
): Promise<void> {
  const reports = await withProxies(command, (proxies) => proxies.list({ ...filter, removed }));
  if (json) return printJson(reports);
  if (reports.length === 0)
    say('There are no proxies to list. Name a list with --proxies or GANNET_PROXIES.');
  for (const report of reports) print(lineOf(report));
}

async function stats({ json }: Flags, command: Command): Promise<void> {
  const figures = await withProxies(command, (proxies) => proxies.stats());
  if (json) return printJson(figures);
  const tally = (counts: Record<string, number>): string =>
    Object.entries(counts)
      .map(([name, count]) => `${name} ${count}`)
      .join(', ') || '-';
  print(`Proxies: ${figures.ready} ready, ${figures.cooling} cooling, ${figures.removed} removed`);
  print(`Countries: ${tally(figures.byCountry)}`);
  print(`Protocols: ${tally(figures.byProtocol)}`);
  print(`Success rate: ${percent(figures.successRate)}`);
  print(`Latency: ${milliseconds(figures.avgLatencyMs)}`);
}

async function test(
  named: string | undefined,
  { json, filter, url, timeout }: Flags & { url?: string; timeout?: number },
  command: Command,
): Promise<void> {
  const isOwn = named?.includes(':');
  if (isOwn && filter) throw new GannetError('invalid_request', '--filter is for a pool. Leave it out.');
  const request = given({ ...filter, [isOwn ? 'proxy' : 'id']: named, url, timeoutMs: timeout });
  const verdicts = await withProxies(command, (proxies, signal) => proxies.test({ ...request, signal }));
  if (!verdicts.some(({ ok }) => ok)) process.exitCode = EXIT.failed;
  if (json) return printJson(verdicts);
  for (const { id, url, ok, latencyMs, error } of verdicts)
    print([id, url, ok ? 'ok' : 'failed', error?.message ?? milliseconds(latencyMs)].join('\t'));
  if (verdicts[0]?.checked === 'connection') say('Only the connection was tried. Add --url to fetch a page.');
}

async function rotate({ json, filter }: Flags, command: Command): Promise<void> {
  const next = await withProxies(command, (proxies) => proxies.rotate(filter));
  return json ? printJson(next) : print(lineOf(next));
}

async function clean(
  { json, minSuccessRate }: Flags & { minSuccessRate?: number },
  command: Command,
): Promise<void> {
  const removed = await withProxies(command, (proxies) => proxies.clean({ minSuccessRate }));
  if (json) return printJson({ removed });
  for (const report of removed) print(lineOf(report));
  say(`Took ${removed.length} out of use. A proxy that passes "gannet proxies test" comes back.`);
}

function lineOf({ id, url, country, status, latencyMs, successes, failures }: ProxyReport): string {
  return [
    id,
    url,
    country ?? '-',
    status,
    milliseconds(latencyMs),
    `${successes} ok, ${failures} failed`,
  ].join('\t');
}

function percent(rate: number | null): string {
  return rate === null ? '-' : `${Math.round(rate * 100)}%`;
}

function milliseconds(durationMs: number | null | undefined): string {
  return typeof durationMs === 'number' ? `${Math.round(durationMs)} ms` : '-';
}
