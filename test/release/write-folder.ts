// `npm run snapshot:data` writes this version's data folder, through the HTTP API, for later versions to open.
import { copyFileSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import Sqlite from 'better-sqlite3';
import type { GannetClient } from '../../src/client/index.js';
import { VERSION } from '../../src/core/index.js';
import { type Tenant, tenant } from '../support/server.js';
import { startSite } from '../support/site.js';
import { type Account, RELEASED, SECRETS, serveFolder } from './folder.js';

/** These have rows only while a process runs, or only on PostgreSQL. */
const PASSING_TABLES = ['workers', 'session_locks', 'follow_ups', 'paces', 'installation'];
/** These follow the clock, or the reading itself. */
const PASSING_FIELDS = ['lastUsedAt', 'position', 'generated_at'];

const SHOP = 'http://shop.test';
const THROUGH_POOL = { proxy: true };
const REVIEWS = `author,stars,date,text
Ada,1,2026-01-05,"The service was terribly slow. We waited an hour for our food."
Bo,2,2026-01-09,"Very slow service, and our table was dirty."
Cy,1,2026-01-12,"The service was extremely slow."
Di,5,2026-01-20,"The soup is delicious."`;

let price = 24;
const site = await startSite({
  [`${SHOP}/robots.txt`]: { status: 404 },
  [`${SHOP}/sitemap.xml`]: { status: 404 },
  [`${SHOP}/gone`]: { status: 404, body: 'Gone' },
  [`${SHOP}/later`]: () => undefined,
  '/hook': { status: 204 },
  '*': ({ path }) => ({
    headers: { 'set-cookie': 'visit=1; Path=/' },
    body: `<title>Shop</title><h1>${path}</h1><p class="price">€${price}</p><a href="/kettle">Kettle</a> <a href="/gone">Old</a> <a href="/later">Later</a>`,
  }),
});

async function until(isDone: () => Promise<unknown>) {
  while (!(await isDone())) await sleep(100);
}

async function addEndedJobs(client: GannetClient) {
  const fields = { price: '.price' };
  await client.scrape(`${SHOP}/kettle`, {
    ...THROUGH_POOL,
    maxAgeMs: 60_000,
    extract: { fields },
    webhook: { url: site.url('/hook') },
  });
  await client.crawl(SHOP, { ...THROUGH_POOL, excludePatterns: ['later'], delayMs: 0 }).finished();
  const steps = [
    { type: 'extract', name: 'price', selector: '.price' },
    { type: 'screenshot', selector: '.price' },
  ];
  await client.run({ startUrl: SHOP, steps }, {}, THROUGH_POOL);
  const { recipe } = await client.learn([{ url: `${SHOP}/kettle`, data: { price } }], THROUGH_POOL);
  await client.scrapers.create({ name: 'prices', recipe, options: THROUGH_POOL });
  await client.scrapers.run('prices', { url: `${SHOP}/lamp`, requester: { purpose: 'prices' } }).finished();
  await client.reviews({ name: 'cafe.csv', text: REVIEWS }, { businessName: 'The Café' });
  const [issue] = await client.urt.issues.list().all();
  await client.urt.issues.transition(issue.issue_id, { to_state: 'ACKNOWLEDGED' });
}

async function addSchedule({ schedules }: GannetClient) {
  const job = {
    type: 'scrape',
    url: `${SHOP}/kettle`,
    ...THROUGH_POOL,
    headers: { 'x-token': SECRETS.schedule },
  };
  const { id } = await schedules.create({ cron: '@daily', enabled: false, trackChanges: true, job });
  for (price of [24, 19]) {
    await schedules.runNow(id);
    await until(async () => (await schedules.get(id)).lastRun?.status === 'completed');
  }
  return id;
}

/** The server is stopped while this waits for its last page. */
async function addUnfinishedJob({ jobs }: GannetClient) {
  const request = {
    url: SHOP,
    ...THROUGH_POOL,
    headers: { 'x-token': SECRETS.job },
    delayMs: 0,
    timeoutMs: 600_000,
    sitemap: 'off',
  };
  const { id } = await jobs.submit('crawl', request);
  await until(async () => {
    const { completed, failed } = await jobs.get(id);
    return completed + failed === 3;
  });
  return id;
}

async function answersTo({ client, get }: Tenant, schedule: string) {
  const paths =
    `/v1/me /v1/usage?from=2026-01-01&to=${new Date().toISOString().slice(0, 10)} /v1/stats/types?period=all
    /v1/stats/scrapers?period=all /v1/stats/clients?period=all /v1/sessions /v1/scrapers/prices /v1/scrapers/prices/versions/1 /v1/schedules
    /v1/schedules/${schedule}/runs /v1/webhooks /v1/webhooks/secret /v1/webhooks/deliveries /urt/v1/businesses
    /urt/v1/reviews /urt/v1/spans /urt/v1/issues /urt/v1/analytics/summary?from=2026-01-01&to=2026-01-31`.split(
      /\s+/,
    );
  for (const { id } of await client.schedules.runs(schedule).all())
    paths.push(`/v1/schedules/${schedule}/runs/${id}/changes`);
  for (const { issue_id } of await client.urt.issues.list().all()) paths.push(`/urt/v1/issues/${issue_id}`);
  for (const { id } of await client.jobs.list().all())
    paths.push(...['', '/results', '/items', '/logs', '/artifacts'].map((part) => `/v1/jobs/${id}${part}`));
  const answers: Account['answers'] = {};
  for (const path of paths) {
    const { status, body } = await get(path);
    if (status !== 200) throw new Error(`${path} gave ${status}: ${JSON.stringify(body)}`);
    answers[path] = body;
  }
  return answers;
}

/** Also drops the free pages, where the row of a worker that has ended still names its machine. */
function copyDatabase(from: string, to: string) {
  const database = new Sqlite(from);
  const tables = database
    .prepare("select name from sqlite_schema where type = 'table'")
    .pluck()
    .all() as string[];
  const empty = tables.filter(
    (name) => !PASSING_TABLES.includes(name) && !database.prepare(`select 1 from ${name}`).get(),
  );
  if (empty.length > 0) throw new Error(`Have this script put rows in ${empty.join(', ')}.`);
  database.prepare('vacuum into ?').run(to);
  database.close();
}

const dataDir = mkdtempSync(join(tmpdir(), 'gannet-released-'));
const server = await serveFolder(dataDir, site, true);
try {
  const { client, key } = server.alice;
  await client.sessions.put('shop', { url: SHOP, cookies: `sid=${SECRETS.session}` });
  await client.webhooks.subscribe({ url: site.url('/hook'), events: ['scraper.promoted'] });
  await addEndedJobs(client);
  const schedule = await addSchedule(client);
  const unfinishedJob = await addUnfinishedJob(client);
  await server.close();

  const reader = await serveFolder(dataDir, site, false);
  const readAt = new Date().toISOString();
  const answers = await answersTo(tenant(reader.url, key), schedule).finally(reader.close);
  const target = join(RELEASED, VERSION);
  rmSync(target, { recursive: true, force: true });
  mkdirSync(join(target, 'data'), { recursive: true });
  copyDatabase(join(dataDir, 'gannet.db'), join(target, 'data/gannet.db'));
  copyFileSync(join(dataDir, 'secret.key'), join(target, 'data/secret.key'));
  const account: Account = { key, readAt, unfinishedJob, schedule, answers };
  const text = JSON.stringify(
    account,
    (name, value) => (PASSING_FIELDS.includes(name) ? undefined : value),
    1,
  );
  writeFileSync(join(target, 'account.json'), `${text}\n`);
} finally {
  await Promise.all([server.close(), site.close()]);
  rmSync(dataDir, { recursive: true, force: true });
}
