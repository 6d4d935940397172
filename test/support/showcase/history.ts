// Past work, written through the store with the clock turned back. Nothing is fetched, and its hosts do not exist.
import { type NewJob, type Report, Store, type Task } from '../../../src/store/index.js';
import { GOODS } from './shop.js';

const HOUR_MS = 3_600_000;
const DAY_MS = 24 * HOUR_MS;
const PAGES_PER_COMMIT = 500;

const FAULTS = [
  {
    code: 'timeout',
    message: 'The page did not answer within 30 s. Raise timeoutMs, or try later.',
    retryable: true,
  },
  { code: 'not_found', message: 'The site answered 404. Check the URL.', retryable: false },
  {
    code: 'blocked',
    message: 'A bot check came in place of the page. Use a saved session.',
    retryable: false,
  },
  { code: 'rate_limited', message: 'The site answered 429 three times. Raise delayMs.', retryable: true },
] as const;

type Habit = Pick<NewJob, 'client' | 'type' | 'name' | 'scraper'> & {
  host: string;
  purpose: string;
  pages: number;
  failureRate: number;
  msPerPage: number;
  costPerPage?: number;
};

const prices = (
  version: string,
  variant: 'stable' | 'beta',
  failureRate: number,
  msPerPage: number,
): Habit => ({
  client: 'alice',
  type: 'batch',
  name: 'Price check',
  host: 'hearth-kitchen.test',
  purpose: 'price_monitoring',
  scraper: { name: 'shop-prices', version, variant },
  pages: 24,
  failureRate,
  msPerPage,
});

// biome-ignore format: a table
const HABITS: Habit[] = [
  prices('1.1.0', 'stable', 0.06, 420),
  { client: 'alice', type: 'scrape', host: 'tide-tables.test', purpose: 'client_report', pages: 1, failureRate: 0.04, msPerPage: 640 },
  { client: 'bob', type: 'crawl', name: 'Docs for the search index', host: 'docs.lantern.test', purpose: 'search_index', pages: 40, failureRate: 0.01, msPerPage: 260 },
  prices('1.2.0', 'beta', 0.015, 310),
  { client: 'bob', type: 'batch', name: 'Supplier catalogue', host: 'wholesale.test', purpose: 'market_research', pages: 12, failureRate: 0.03, msPerPage: 900, costPerPage: 0.004 },
  { client: 'carol', type: 'scrape', host: 'flats-to-let.test', purpose: 'prospect_screening', pages: 1, failureRate: 0.3, msPerPage: 2400, costPerPage: 0.011 },
];
const RETIRED = prices('1.0.0', 'stable', 0.14, 560);

export type HistoryOptions = {
  days?: number;
  /** About how many jobs each day had. */
  jobsPerDay?: number;
  /** Adds a crawl of this many pages, named "Whole catalogue". */
  largeJob?: number;
};

/** Ids only rise within a process. If it has made one before, these jobs' ids are too new for the `to` filter. */
export async function writeHistory(
  dataDir: string,
  { days = 30, jobsPerDay = 2, largeJob }: HistoryOptions = {},
) {
  const store = await Store.open({ dataDir });
  const realNow = Date.now;
  const end = realNow() - HOUR_MS / 4;
  const clock = { now: end - days * DAY_MS };
  Date.now = () => Math.round(clock.now);
  try {
    const random = seeded();
    for (const client of new Set(HABITS.map(({ client }) => client)))
      await store.clients.put(client, { concurrency: PAGES_PER_COMMIT });
    for (let turn = 0; clock.now < end; turn++) {
      const daysAgo = (end - clock.now) / DAY_MS;
      const usual = HABITS[turn % HABITS.length];
      const habit = usual.scraper && daysAgo > 22 ? RETIRED : usual;
      const trouble = daysAgo > 11 && daysAgo < 13 ? 0.2 : 0;
      const pages = Math.ceil(habit.pages * (0.5 + random() / 2));
      await writeJob(store, { ...habit, pages, failureRate: habit.failureRate + trouble }, clock, random);
      const isWeekend = new Date(clock.now).getUTCDay() % 6 === 0;
      clock.now += (DAY_MS / jobsPerDay) * (0.3 + random()) * (daysAgo < 2 ? 0.5 : isWeekend ? 2 : 1);
    }
    clock.now = end;
    const whole = { ...HABITS[2], client: 'alice', name: 'Whole catalogue', msPerPage: 4 };
    if (largeJob) await writeJob(store, { ...whole, pages: largeJob }, clock, random);
  } finally {
    Date.now = realNow;
    await store.close();
  }
}

async function writeJob(store: Store, habit: Habit, clock: { now: number }, random: () => number) {
  const { client, type, name, scraper, host, purpose, pages } = habit;
  const tasks = Array.from({ length: pages }, (_, index) => {
    const url = `https://${host}/${GOODS[index % GOODS.length].slug}-${index + 1}`;
    return { key: url, kind: 'page', url, host, depth: 0 };
  });
  const { id } = await store.jobs.create({
    client,
    type,
    name,
    scraper,
    url: type === 'batch' ? undefined : `https://${host}/`,
    requester: { source: 'reports', purpose },
    priority: 0,
    concurrency: PAGES_PER_COMMIT,
    fingerprint: '',
    options: { formats: ['markdown'] },
    sealed: store.vault.seal({}),
    tasks,
  });
  const claim = {
    workerId: 'past',
    limit: PAGES_PER_COMMIT,
    acceptsSuspect: true,
    roomFor: () => PAGES_PER_COMMIT,
  };
  for (let left = pages; left > 0; left -= PAGES_PER_COMMIT) {
    const held = (await store.jobs.claim(id, claim)).tasks;
    clock.now += held.length * habit.msPerPage * (0.7 + random() * 0.6);
    await store.jobs.commit(
      id,
      held.map((task) => reportOn(task, habit, random)),
    );
  }
}

function reportOn(
  task: Task,
  { failureRate, msPerPage, costPerPage = 0, pages }: Habit,
  random: () => number,
): Report {
  const { name } = GOODS[(task.seq - 1) % GOODS.length];
  const { url } = task;
  const fetchedAt = new Date(Date.now()).toISOString();
  const page = { url, finalUrl: url, engine: 'http', warnings: [], fetchedAt, durationMs: msPerPage };
  if (random() < failureRate) {
    const error = FAULTS[Math.floor(random() ** 2 * FAULTS.length)];
    const result = { ...page, status: 'failed', statusCode: null, metadata: {}, error };
    return { task, outcome: { status: 'failed', result, error, fatal: pages === 1 } };
  }
  const markdown = `# ${name}\n\nMade in small batches to last a lifetime.`;
  const result = { ...page, status: 'ok', statusCode: 200, metadata: { title: name }, markdown };
  const usage = {
    costUsd: costPerPage,
    inputTokens: Math.round(costPerPage * 8e5),
    outputTokens: Math.round(costPerPage * 4e4),
  };
  return { task, outcome: { status: 'ok', result, engine: 'http' }, usage };
}

/** The same numbers from 0 to 1 on every run. */
function seeded() {
  let state = 20_240_229;
  return () => {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2_147_483_647;
  };
}
