// Fills a store through its own calls, and times the routes that read it.
import type { GannetClient } from '../../src/client/index.js';
import { Store } from '../../src/store/index.js';
import { report, timed, withServer } from './process.js';

const CLIENTS = 10;
const TIMES = 20;
const PAGES_PER_COMMIT = 500;
const MARKDOWN = 'A paragraph of ordinary words. '.repeat(64);

/** A tenth of the pages are in the first job. One page in fifty fails. */
async function fill(dataDir: string, pages: number, pagesPerJob: number) {
  const store = await Store.open({ dataDir });
  for (let client = 0; client < CLIENTS; client++) await store.clients.put(`client-${client}`, {});
  for (let stored = 0, job = 0; stored < pages; job++) {
    const size = Math.min(pages - stored, job === 0 ? Math.ceil(pages / 10) : pagesPerJob);
    await storeJob(store, job, size);
    stored += size;
  }
  await store.close();
}

async function storeJob({ jobs, vault }: Store, number: number, size: number) {
  const host = `site-${number}.example`;
  const { id } = await jobs.create({
    client: `client-${number % CLIENTS}`,
    type: number === 0 ? 'crawl' : 'batch',
    url: `https://${host}/`,
    priority: 0,
    concurrency: PAGES_PER_COMMIT,
    fingerprint: host,
    options: {},
    sealed: vault.seal({}),
    tasks: Array.from({ length: size }, (_, page) => ({
      key: `${page}`,
      kind: 'page',
      url: `https://${host}/${page}`,
      host,
      depth: 0,
    })),
  });
  const error = { code: 'not_found', message: 'HTTP 404.', retryable: false } as const;
  const claim = { workerId: 'bench', limit: PAGES_PER_COMMIT, acceptsSuspect: true, roomFor: () => Infinity };
  for (let left = size; left > 0; left -= PAGES_PER_COMMIT) {
    const reports = (await jobs.claim(id, claim)).tasks.map((task) => ({
      task,
      outcome:
        (task.seq + number) % 50 === 0
          ? { status: 'failed' as const, error, result: { url: task.url, error } }
          : { status: 'ok' as const, result: { url: task.url, markdown: MARKDOWN } },
    }));
    await jobs.commit(id, reports);
  }
}

async function measure({ jobs, transport }: GannetClient) {
  const [{ id, completed }] = await jobs.list({ type: 'crawl' }).all();
  const results = jobs.results(id, { limit: 1000 });
  let late: string | undefined;
  for (let page = await results.page(); page.next; page = await results.page(late)) late = page.next;
  console.log(`The largest job has ${completed} pages.`);

  const reads: Record<string, [path: string, query?: object]> = {
    Jobs: ['/v1/jobs'],
    'Jobs of a client, by status': ['/v1/jobs', { client: 'client-3', status: 'completed' }],
    'Jobs of a rare type': ['/v1/jobs', { type: 'crawl' }],
    'Jobs with a rare URL': ['/v1/jobs', { url: 'site-0.example' }],
    'Jobs before any was made': ['/v1/jobs', { to: '2001-01-01' }],
    'First page of results': [`/v1/jobs/${id}/results`],
    'Late page of results': [`/v1/jobs/${id}/results`, { cursor: late }],
    'Failed results': [`/v1/jobs/${id}/results`, { status: 'failed' }],
    Usage: ['/v1/usage', { client: 'client-3' }],
    Stats: ['/v1/stats'],
    'Stats of 30 days, by client': ['/v1/stats/clients', { period: '30d' }],
    Problems: ['/v1/stats/problems'],
    "A client's problems": ['/v1/stats/problems', { client: 'client-3', period: '30d' }],
  };
  for (const [label, [path, query]] of Object.entries(reads)) {
    const timesMs: number[] = [];
    for (let time = 0; time < TIMES; time++)
      await timed(timesMs, () => transport.json('GET', path, { query }));
    report(label, timesMs);
  }
}

export function withLargeStore(pages: number, pagesPerJob: number) {
  console.log(`Storing ${pages} pages of ${MARKDOWN.length} characters, ${pagesPerJob} to a job.`);
  return withServer(measure, { prepare: (dataDir) => fill(dataDir, pages, pagesPerJob) });
}
