import { chmodSync, readFileSync } from 'node:fs';
import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { loopbackRoute, sharedBrowser } from '../../test/support/browser.js';
import { serve, tempFile } from '../../test/support/scoped.js';
import { redirect } from '../../test/support/site.js';
import { Operation } from '../core/index.js';
import { launchBrowser } from './launch/launch.js';
import { Tab } from './tab.js';

const { visit } = sharedBrowser();
const open = () => visit('http://127.0.0.1:1/', async () => undefined, { browserType: 'camoufox' });

afterEach(() => vi.unstubAllEnvs());

test.each([
  ['', 'there is none'],
  ['/no/such/camoufox', 'names no program'],
])('with GANNET_CAMOUFOX as "%s", says that %s', async (value, cause) => {
  vi.stubEnv('GANNET_CAMOUFOX', value);
  await expect(open()).rejects.toMatchObject({
    code: 'browser_unavailable',
    message: expect.stringContaining(cause),
  });
});

test.runIf(process.platform !== 'win32')(
  'starts the named program as Playwright starts Firefox',
  async () => {
    const program = tempFile('camoufox', '#!/bin/sh\necho "$@" > "$0.arguments"\nexit 1\n');
    chmodSync(program, 0o755);
    vi.stubEnv('GANNET_CAMOUFOX', program);
    await expect(open()).rejects.toThrow('Could not start Camoufox');
    expect(readFileSync(`${program}.arguments`, 'utf8')).toContain('-juggler-pipe');
  },
);

test("a tab works on Playwright's routes alone, with Chromium standing in for Firefox", async () => {
  const site = await serve({
    '/': redirect('/page'),
    '/page': { status: 201, body: '<p>Here</p><script src="/ad.js"></script>' },
  });
  const request = { url: site.url(), route: loopbackRoute, block: ['ad.js'] };
  const snapshot = await Operation.run({ timeoutMs: 45_000 }, async (operation) => {
    const { browser, process } = await launchBrowser(operation);
    onTestFinished(() => process?.close());
    const tab = await Tab.open({ browser, found: { source: 'camoufox', location: '' } }, request, operation);
    onTestFinished(() => tab.close());
    const withHeaders = tab.lend(
      { ...request, headers: { authorization: 'x' } },
      operation,
      async () => undefined,
    );
    await expect(withHeaders).rejects.toThrow('Camoufox cannot keep headers');
    return tab.lend(request, operation, async () => {
      await tab.goto(site.url(), operation);
      await tab.settle(operation);
      return tab.snapshot(operation);
    });
  });
  expect(snapshot).toMatchObject({
    url: site.url('/page'),
    statusCode: 201,
    html: expect.stringContaining('Here'),
  });
  expect(site.hits('/ad.js')).toBe(0);
});
