// Several working engines in this process, on one PostgreSQL. They share nothing but the database.
import { afterAll, onTestFinished } from 'vitest';
import { Gannet, type GannetOptions, type Job, type Page } from '../../src/index.js';
import { startPostgres } from './services.js';
import type { SeenRequest } from './site.js';

const NAMES = ['one', 'two', 'three'];

/** Few, so that no node can run a job by itself. */
const SLOTS = 2;

/** Each node gives its name as its user agent. Call it at the top of a file. */
export async function startNodes(options: GannetOptions = {}) {
  const postgres = await startPostgres();
  const database = await postgres.createDatabase();
  const settings = { guarded: true, allowHosts: ['127.0.0.1'], ...database.options, ...options };
  const nodes = NAMES.map((userAgent) => new Gannet({ ...settings, identity: { userAgent } }));
  await Promise.all(nodes.map((node) => node.work(SLOTS)));
  afterAll(async () => {
    await Promise.all(nodes.map((node) => node.close()));
    await postgres.stop();
  });
  const [{ jobs }] = nodes;

  async function finish({ id }: Job) {
    const job = await jobs.wait(id);
    const pages: Page[] = [];
    for await (const page of jobs.results(id)) pages.push(page);
    return { job, pages };
  }
  return {
    nodes,
    postgres,
    database,
    finish,
    run: async (type: string, request: object) => finish(await jobs.submit(type, { delayMs: 0, ...request })),
    /** One more engine, which does no work unless it is told to. It ends with the test. */
    newNode(more: GannetOptions = {}) {
      const node = new Gannet({ ...settings, ...more });
      onTestFinished(() => node.close());
      return node;
    },
  };
}

/** For a site's handler: holds requests back until every node has sent one, so that all take part in the job. */
export function gathering() {
  const seen = new Set<string>();
  let release: () => void;
  const everyone = new Promise<void>((resolve) => {
    release = resolve;
  });
  return (request: SeenRequest) => {
    if (seen.add(String(request.headers['user-agent'])).size === NAMES.length) release();
    return everyone;
  };
}
