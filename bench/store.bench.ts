// What the store costs for each page, and how it answers once it is large.
// Usage: npm run bench -- store [PAGES] [POSTGRES_URL]
import { randomBytes } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type NewTask, Store, type Task } from '../src/store/index.js';

const [pagesArgument = '50000', databaseUrl] = process.argv.slice(2);
const PAGES = Number(pagesArgument);
const GROUP = 8;
// The sizes of a page of the PostgreSQL manual, as a result and as a compressed source.
const RESULT = { markdown: 'x'.repeat(7000) };
const SOURCE = randomBytes(4000);

const dataDir = mkdtempSync(join(tmpdir(), 'gannet-bench-'));
const store = await Store.open(databaseUrl ? { databaseUrl, secret: 'benchmark' } : { dataDir });

function taskOf(page: number): NewTask {
  const url = `https://example.com/docs/${page}`;
  return { key: url, kind: 'page', url, host: 'example.com', depth: Math.floor(Math.log2(page + 1)) };
}

function reportOn(task: Task) {
  const page = Number(task.url.split('/').at(-1));
  const links = [2 * page + 1, 2 * page + 2].filter((link) => link < PAGES);
  const identities = [task.url, `content ${page}`];
  return {
    task,
    outcome: { status: 'ok' as const, result: RESULT, identities },
    discovered: links.map(taskOf),
  };
}

async function timed(label: string, read: () => Promise<unknown>) {
  const startedAt = performance.now();
  await read();
  console.log(`${label}: ${(performance.now() - startedAt).toFixed(1)} ms`);
}

try {
  const settings = {
    client: 'bench',
    type: 'crawl',
    priority: 0,
    concurrency: GROUP,
    fingerprint: '',
    options: {},
  };
  const { id } = await store.jobs.create({ ...settings, sealed: store.vault.seal({}), tasks: [taskOf(0)] });
  const claim = { workerId: 'bench', limit: GROUP, acceptsSuspect: true, roomFor: () => GROUP };
  let done = 0;
  for (let fifth = 1; fifth <= 5; fifth++) {
    const [from, startedAt, cpuBefore] = [done, performance.now(), process.cpuUsage()];
    while (done < (PAGES * fifth) / 5) {
      const { tasks } = await store.jobs.claim(id, claim);
      await store.blobs.put(
        id,
        tasks.map(({ seq }) => ({ name: `${seq}`, bytes: SOURCE })),
      );
      await store.jobs.commit(id, tasks.map(reportOn));
      done += tasks.length;
    }
    const { user, system } = process.cpuUsage(cpuBefore);
    const perPage = (ms: number) => (ms / (done - from)).toFixed(2);
    console.log(
      `To page ${done}: ${perPage(performance.now() - startedAt)} ms a page, ${perPage((user + system) / 1000)} ms of CPU`,
    );
  }

  const late = { after: PAGES - 200, limit: 100 };
  await timed('Job list', () => store.jobs.list({ client: 'bench', limit: 20 }));
  await timed('100 late results', () => store.history.results(id, late));
  await timed('Failed results', () => store.history.results(id, { after: 0, limit: 100 }, 'failed'));
  await timed('Failed items', () => store.history.items(id, { after: 0, limit: 100 }, 'failed'));
  await timed('100 late events', () => store.history.events(id, late));
  await timed('Search for abandoned work', () => store.leases.abandoned());
  await timed('Pruning it all', () => store.retention.prune(Date.now(), 'bench'));
} finally {
  await store.close();
  rmSync(dataDir, { recursive: true });
}
