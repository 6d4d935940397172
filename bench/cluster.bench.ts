// Real worker processes on one PostgreSQL, against slow hosts on loopback: how the work grows with the workers,
// what pace the hosts see, and what a page costs the database. It runs dist/, so build first.
// Usage: npm run bench -- cluster [SCENARIO...] [--statements] [--slower=N]
// On a busy machine, --slower makes answers and runs N times as long, so that waiting is still the limit.
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { type ClusterNode, createCluster } from '../test/support/cluster.js';
import { startPostgres } from '../test/support/services.js';
import { commonestStatements, POSTGRES_SETTINGS, type Totals, totalsOf } from './cluster/cost.js';
import { pageOf, startHosts } from './cluster/hosts.js';

/** Few enough that four workers, their hosts and PostgreSQL leave two cores time to spare. */
const SLOTS = 8;
const WARM_UP_MS = 4000;
const URLS_PER_HOST = 50;
const SMALL_JOBS = 300;
const PACE_SPAN_MS = 5000;

type Scenario = {
  workers: number[];
  measuredMs: number;
  hosts: number;
  answerMs: number;
  delayMs: number;
  /** A crawl is one job for each host, and a batch one job for all unless it has `urlsPerJob`. */
  job: 'batch' | 'crawl';
  urlsPerJob?: number;
  concurrency: number;
};

/** The workers' slots are the limit. */
const SLOW = { workers: [1, 4], measuredMs: 14_000, answerMs: 2000 };

const SCENARIOS: Record<string, Scenario> = {
  batch: { ...SLOW, hosts: 200, delayMs: 500, job: 'batch', concurrency: 256 },
  jobs: { ...SLOW, hosts: 200, delayMs: 250, job: 'batch', urlsPerJob: 3, concurrency: 4 },
  crawls: { ...SLOW, hosts: 24, delayMs: 250, job: 'crawl', concurrency: 4 },
  // The hosts' pace is the limit, and all workers compete for every turn.
  pace: {
    workers: [4],
    measuredMs: 8000,
    answerMs: 100,
    hosts: 8,
    delayMs: 500,
    job: 'batch',
    concurrency: 64,
  },
  // Nothing waits, so pages share their transactions, as they do on a busy database.
  busy: {
    workers: [1],
    measuredMs: 8000,
    answerMs: 0,
    hosts: 1,
    delayMs: 0,
    job: 'crawl',
    concurrency: 32,
  },
};

const { values: flags, positionals: names } = parseArgs({
  allowPositionals: true,
  options: { statements: { type: 'boolean' }, slower: { type: 'string', default: '1' } },
});
const slower = Number(flags.slower);
if (!(slower >= 1)) throw new Error('--slower takes a number from 1.');
const unknown = names.find((name) => !(name in SCENARIOS));
if (unknown)
  throw new Error(`There is no scenario "${unknown}". Choose from ${Object.keys(SCENARIOS).join(', ')}.`);

const postgres = await startPostgres(POSTGRES_SETTINGS);
const work: Record<string, object> = {};
const cost: Record<string, object> = {};
try {
  for (const [name, scenario] of Object.entries(SCENARIOS)) {
    if (names.length > 0 && !names.includes(name)) continue;
    let first: number | undefined;
    for (const workers of scenario.workers) {
      const { used, pace } = await measure(scenario, workers);
      const rate = used.pages / used.seconds;
      first ??= rate;
      const label = `${name}, ${workers} worker${workers > 1 ? 's' : ''}`;
      work[label] = {
        'pages/s': round(rate),
        times: round(rate / first, 2),
        'worker CPU ms a page': round(used.workerCpuMs / used.pages),
        ...pace,
      };
      cost[label] = perPage(used);
    }
  }
} finally {
  await postgres.stop();
}
console.log(
  `${SLOTS} slots a worker, pages of ${Math.round(pageOf(1).length / 1000)} kB, sources in the database`,
);
console.table(work);
console.log('The cost of a page to PostgreSQL');
console.table(cost);

async function measure(scenario: Scenario, workers: number): Promise<{ used: Totals; pace: object }> {
  const { delayMs } = scenario;
  const database = await postgres.createDatabase();
  await database.query('create extension pg_stat_statements');
  const sites = await startHosts(scenario.hosts, scenario.answerMs * slower);
  const cluster = createCluster(database);
  try {
    const startWorker = (): Promise<ClusterNode> => cluster.startWorker(['--slots', String(SLOTS)]);
    const [{ admin }, ...nodes] = await Promise.all([
      cluster.startApi(),
      ...Array.from({ length: workers }, startWorker),
    ]);
    const pids = nodes.map(({ child }) => String(child.pid));
    // A client's default of 32 pages at once would be a limit beside the workers' slots.
    await expectOk(admin.call('PATCH', '/v1/admin/clients/admin', { concurrency: null }));
    for (const request of requestsOf(scenario, sites.hosts))
      await expectOk(admin.post(`/v1/${scenario.job}`, request));
    await sleep(WARM_UP_MS * slower);
    await database.query('select pg_stat_statements_reset()');
    const before = await totalsOf(database, pids);
    await sleep(scenario.measuredMs * slower);
    const after = await totalsOf(database, pids);
    if (flags.statements) console.table(await commonestStatements(database));

    const used = { ...after };
    for (const key of Object.keys(used) as (keyof Totals)[]) used[key] -= before[key];
    const gaps = sites.gaps();
    const pace = delayMs > 0 &&
      gaps.length > 0 && {
        'delay ms': delayMs,
        'least gap': Math.round(gaps[0] ?? Number.NaN),
        '1st percentile': Math.round(gaps[Math.floor(gaps.length / 100)] ?? Number.NaN),
        'most in 5 s': sites.busiest(PACE_SPAN_MS),
        allowed: PACE_SPAN_MS / delayMs + 1,
      };
    return { used, pace: pace || {} };
  } finally {
    await cluster.close();
    await sites.close();
  }
}

function requestsOf(
  { job, urlsPerJob, delayMs, concurrency }: Scenario,
  hosts: { url(path: string): string }[],
): object[] {
  if (job === 'crawl')
    return hosts.map(({ url }) => ({
      url: url('/0'),
      maxPages: 100_000,
      sitemap: 'off',
      delayMs,
      concurrency,
    }));
  const urls = Array.from({ length: URLS_PER_HOST }, (_, page) =>
    hosts.map(({ url }) => url(`/${page}`)),
  ).flat();
  if (!urlsPerJob) return [{ urls, delayMs, concurrency }];
  return Array.from({ length: SMALL_JOBS }, () => ({
    urls: urls.splice(0, urlsPerJob),
    delayMs,
    concurrency,
  }));
}

async function expectOk(answer: Promise<{ status: number; body: unknown }>): Promise<void> {
  const { status, body } = await answer;
  if (status >= 300) throw new Error(`The API answered ${status}: ${JSON.stringify(body)}`);
}

function perPage({ pages, ...used }: Totals): object {
  return {
    pages,
    statements: round(used.statements / pages),
    'of the queue': round(used.queueStatements / pages),
    transactions: round(used.transactions / pages),
    'rows read': round(used.rowsRead / pages),
    'rows written': round(used.rowsWritten / pages),
    'WAL kB': round(used.walBytes / pages / 1000),
    'disk kB': round(used.diskBytes / pages / 1000),
    'CPU ms': round(used.cpuMs / pages),
  };
}

function round(value: number, digits = 1): number {
  return Number(value.toFixed(digits));
}
