// Keeps a number of jobs running, and times each new submission and each job's webhook.
import { setTimeout as sleep } from 'node:timers/promises';
import { GannetClient } from '../../src/client/index.js';
import { startSite } from '../../test/support/site.js';
import { report, timed, withServer } from './process.js';

const ROUNDS = 5;
const PAGES_PER_JOB = 5;
const PAGE_DELAY_MS = 1000;
const LOST_AFTER_MS = 120_000;
const PAGE = `<title>Page</title><main>${'<p>A paragraph of ordinary words, with <a href="/a">a link</a>.</p>'.repeat(100)}</main>`;

export async function underLoad(jobs: number) {
  const arrivals = new Map<string, (at: number) => void>();
  const site = await startSite({
    '/hook': ({ path }) => {
      arrivals.get(path)?.(Date.now());
      return 'Thanks';
    },
    '*': () => sleep(PAGE_DELAY_MS * (0.5 + Math.random()), PAGE),
  });
  const submissions: number[] = [];
  const ended: { id: string; hookedAt?: number }[] = [];

  /** One job after another. The first round only fills the server, so it is not timed. */
  async function lane(client: GannetClient, number: number) {
    await sleep((number / jobs) * PAGES_PER_JOB * PAGE_DELAY_MS);
    for (let round = 0; round <= ROUNDS; round++) {
      const hook = `/hook?${number}-${round}`;
      const arrival = new Promise<number>((resolve) => arrivals.set(hook, resolve));
      const urls = Array.from({ length: PAGES_PER_JOB }, (_, page) =>
        site.url(`/${number}/${round}/${page}`),
      );
      const request = { urls, concurrency: 1, delayMs: 0, webhook: { url: site.url(hook) } };
      const { id } = await timed(round > 0 ? submissions : [], () => client.jobs.submit('batch', request));
      ended.push({
        id,
        hookedAt: await Promise.race([arrival, sleep(LOST_AFTER_MS, undefined, { ref: false })]),
      });
    }
  }

  async function measure({ admin }: GannetClient, url: string) {
    const { key } = await admin.createKey({ client: 'bench', rateLimit: 1_000_000 });
    await admin.limitClient('bench', { concurrency: null });
    const client = new GannetClient({ url, apiKey: key, retries: 0 });
    const lanes = Promise.all(Array.from({ length: jobs }, (_, number) => lane(client, number)));
    await sleep(2 * PAGES_PER_JOB * PAGE_DELAY_MS);
    const running = (await client.jobs.list({ status: 'processing', limit: 1000 }).page()).data.length;
    await lanes;

    const finished = new Map((await client.jobs.list({ limit: 1000 }).all()).map((job) => [job.id, job]));
    const pages = [...finished.values()].reduce((sum, job) => sum + job.completed, 0);
    const delays = ended.flatMap(({ id, hookedAt }) =>
      hookedAt ? [hookedAt - Date.parse(finished.get(id)?.finishedAt ?? '')] : [],
    );
    console.log(
      `${running} jobs were running at a check; ${pages} of ${ended.length * PAGES_PER_JOB} pages completed.`,
    );
    report('Submission', submissions);
    report("From a job's end to its webhook", delays);
    console.log(`Webhooks lost: ${ended.length - delays.length} of ${ended.length}`);
  }

  await withServer(measure, { flags: ['--slots', String(jobs)] }).finally(site.close);
}
