import { existsSync } from 'node:fs';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { callsOn, loopbackRoute, sharedBrowser } from '../../test/support/browser.js';
import { serve } from '../../test/support/scoped.js';
import { json } from '../../test/support/site.js';
import { type LogFields, Operation, silentLogger } from '../core/index.js';
import { CookieJar } from '../net/index.js';
import { BrowserPool } from './index.js';
import type { PoolOptions } from './schema.js';

const until = (condition: () => unknown) => vi.waitUntil(condition, { timeout: 30_000 });

/** `browsers` lists those that the pool has started. */
function ownPool(options?: PoolOptions) {
  const browsers: { pid: number; folder: string }[] = [];
  const debug = (_: string, fields: LogFields = {}) => {
    if (fields.pid) browsers.push({ pid: Number(fields.pid), folder: String(fields.folder) });
  };
  const pool = new BrowserPool(options, { ...silentLogger, debug });
  onTestFinished(() => pool.close());
  return {
    ...callsOn(pool),
    browsers,
    signalLast: (signal: string) => process.kill(-Number(browsers.at(-1)?.pid), signal),
  };
}

describe('tabs', () => {
  const { pool, render } = sharedBrowser({ size: 1 });
  const COUNTER = `<p></p><script>
    localStorage.visits = Number(localStorage.visits ?? 0) + 1;
    document.querySelector('p').textContent = 'visit ' + localStorage.visits + ' [' + document.cookie + ']';
    document.cookie = 'seen=1';
  </script><script src="/cached.js"></script>`;

  test('are reused within a scope, and nothing of it reaches another', async () => {
    const cached = { headers: { 'content-type': 'text/javascript', 'cache-control': 'max-age=600' } };
    const site = await serve({ '/': COUNTER, '/cached.js': cached });
    const visit = async (scope?: string) =>
      /<p>(.*?)</.exec((await render(site.url('/#top'), { scope })).html)?.[1];
    expect([await visit('a'), await visit('a')]).toEqual(['visit 1 []', 'visit 2 [seen=1]']);
    expect([await visit('b'), await visit(), await visit()]).toEqual(Array(3).fill('visit 1 []'));
    expect(site.hits('/cached.js')).toBe(4);
    await pool.releaseScope('a');
    expect(await visit('a')).toBe('visit 1 []');
  });

  test('give pages that run at once each their own content, and merge their cookies', async () => {
    const site = await serve({
      '/data': ({ path }) => ({ ...json(path), headers: { 'set-cookie': `c${path.slice(6)}=1` } }),
      '*': `<p></p><script>
        fetch('/data?' + location.pathname.slice(1)).then((r) => r.json()).then((text) => {
          document.querySelector('p').textContent = 'Page ' + text;
          setInterval(() => { if (window.leaving) location = '/elsewhere' }, 5);
          onbeforeunload = () => { window.leaving = true };
        })</script>`,
    });
    const jar = new CookieJar();
    const numbers = [...Array(12).keys()];
    const pages = await Promise.all(numbers.map((n) => render(site.url(`/${n}`), { scope: 'many', jar })));
    expect(pages.map(({ html }) => /Page \/data\?(\d+)/.exec(html)?.[1])).toEqual(numbers.map(String));
    expect(jar.all()).toHaveLength(12);
  });

  test('end with their deadline when the page is in a busy loop, and spare the others', async () => {
    const site = await serve({ '/busy': '<script>for (;;);</script>', '/': '<p>Fine</p>' });
    await expect(render(site.url('/busy'), {}, 1500)).rejects.toMatchObject({ code: 'timeout' });
    expect((await render(site.url())).html).toContain('Fine');
    await until(() => pool.stats().activeTabs === 0);
  });

  test('are not held up by dialogs', async () => {
    const site = await serve({ '/': `<p>Fine</p><script>alert('Hello'); confirm('Sure?')</script>` });
    expect((await render(site.url())).html).toContain('Fine');
  });
});

test('the queue is bounded in length and time, and close ends what is under way', async () => {
  const { pool, render } = ownPool({ size: 1, tabsPerBrowser: 1, maxQueueSize: 1, queueTimeoutMs: 200 });
  const site = await serve({ '/': () => undefined });
  const [running, queued, refused] = [1, 2, 3].map(() => render(site.url()).catch((error) => error.code));
  expect(await refused).toBe('pool_exhausted');
  expect(pool.stats()).toMatchObject({ total: 1, busy: 1, activeTabs: 1, queueLength: 1 });
  expect(await queued).toBe('timeout');
  await until(() => site.hits('/'));
  await pool.close();
  expect(await running).toBe('cancelled');
  await expect(render(site.url())).rejects.toMatchObject({ code: 'cancelled' });
});

test('browsers retire by pages and by age, and leave nothing behind', async () => {
  const site = await serve({ '/': '<p>Page</p>' });
  const byPages = ownPool({ retireAfterPages: 2 });
  for (let page = 0; page < 3; page++) await byPages.render(site.url());
  expect(byPages.pool.stats()).toMatchObject({ launches: 2, totalRequests: 3 });
  await byPages.pool.close();

  const byAge = ownPool({ retireAfterMs: 1 });
  await byAge.render(site.url());
  await until(() => byAge.pool.stats().total === 0);
  for (const { pid, folder } of [...byPages.browsers, ...byAge.browsers]) {
    expect(() => process.kill(pid, 0)).toThrow('ESRCH');
    expect(existsSync(folder)).toBe(false);
  }
});

test('after a crash, reading is repeated and acting is not', async () => {
  const { render, signalLast } = ownPool();
  const site = await serve({
    '/': () => (site.hits('/') > 1 ? '<p>Second try</p>' : void signalLast('SIGKILL')),
  });
  expect((await render(site.url())).html).toContain('Second try');

  const act = vi.fn(() => new Promise<void>(() => signalLast('SIGKILL')));
  await expect(render(site.url(), { act })).rejects.toMatchObject({ code: 'interrupted', retryable: false });
  expect(act).toHaveBeenCalledOnce();
});

test('a page whose browser dies while its tab opens goes to another, though Playwright never answers', async () => {
  const { pool, render, visit, signalLast } = ownPool();
  const site = await serve({ '/': '<p>Second try</p>' });
  const contexts = await visit(site.url(), async (tab) => Object.getPrototypeOf(tab.context));
  const newPage = vi.spyOn(contexts, 'newPage');
  onTestFinished(() => newPage.mockRestore());
  newPage.mockImplementationOnce(() => new Promise(() => signalLast('SIGKILL')));
  expect((await render(site.url())).html).toContain('Second try');
  await until(() => pool.stats().activeTabs === 0);
});

test('a browser that stops answering is killed, and the innocent page on it is done again', async () => {
  const { pool, render, signalLast } = ownPool({ size: 1 });
  const site = await serve({ '/': () => (site.hits('/') > 1 ? '<p>Second try</p>' : undefined) });
  const innocent = render(site.url());
  await until(() => site.hits('/'));
  const stopping = new AbortController();
  const frozen = Operation.run({ signal: stopping.signal }, (operation) =>
    pool.withTab({ url: site.url(), route: loopbackRoute }, operation, (tab) => {
      signalLast('SIGSTOP');
      stopping.abort();
      return tab.page.title();
    }),
  );
  await expect(frozen).rejects.toMatchObject({ code: 'cancelled' });
  expect((await innocent).html).toContain('Second try');
  expect(pool.stats().launches).toBe(2);
});
