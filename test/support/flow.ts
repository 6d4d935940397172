import { afterAll } from 'vitest';
import { BrowserPool } from '../../src/browser/index.js';
import { type Flow, parseFlow, type RunEnvironment, runFlow } from '../../src/flow/index.js';
import type { LocalRunOptions } from '../../src/flow/schema.js';
import { Routing } from '../../src/net/index.js';
import { serve } from './scoped.js';
import type { Routes } from './site.js';

type Options = LocalRunOptions & Partial<RunEnvironment>;

/** One browser for a test file's flows. Call it at the top of the file. */
export function sharedFlows() {
  const pool = new BrowserPool();
  afterAll(() => pool.close());

  function runChecked(
    flow: Flow,
    { files = { local: true }, onStep, logger, signal, ...options }: Options = {},
  ) {
    return runFlow(flow, options, { pool, routing: new Routing(), files, onStep, logger, signal });
  }

  /** Runs a flow or form instructions. */
  async function run(input: unknown, variables?: unknown, options: Options = {}) {
    return runChecked(parseFlow(input, variables, options), options);
  }

  /** Serves a page, or a site from `/`, and runs `steps` on it. */
  async function runOn(pages: string | Routes, steps: unknown[], variables?: unknown, options?: Options) {
    const site = await serve(typeof pages === 'string' ? { '/': pages } : pages);
    return { site, ...(await run({ startUrl: site.url(), steps }, variables, options)) };
  }

  return { pool, run, runChecked, runOn };
}
