import { spawn, spawnSync } from 'node:child_process';
import { hash, X509Certificate } from 'node:crypto';
import { once } from 'node:events';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:https';
import type { AddressInfo } from 'node:net';
import { dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { callsOn } from '../../../test/support/browser.js';
import { tlsOptions } from '../../../test/support/proxy.js';
import { serve, tempDir } from '../../../test/support/scoped.js';
import { Operation } from '../../core/index.js';
import { AddressGuard, Route } from '../../net/index.js';
import { BrowserPool, checkBrowser } from '../index.js';
import { bundledArchives, bundledProgram } from './bundled.js';
import { launchFlags } from './flags.js';
import { ownedPrefix, sweepFolders } from './folders.js';
import { findBrowsers } from './locate.js';
import { BrowserProcess } from './process.js';

afterEach(() => vi.unstubAllEnvs());

const until = <T>(condition: () => T) => vi.waitUntil(condition, { timeout: 30_000 });
const check = () => Operation.run({}, checkBrowser);

function writeProgram(path: string, script = 'exit 1') {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  return path;
}

async function renderOnce() {
  const site = await serve({ '/': `<script>document.write('<p>Built ' + 'here</p>')</script>` });
  const pool = new BrowserPool();
  onTestFinished(() => pool.close());
  return (await callsOn(pool).render(site.url())).html;
}

describe('finding', () => {
  test('prefers headless shells, then the machine to the cache, then newer revisions', () => {
    const root = tempDir();
    const expected = [
      'bin/chromium-headless-shell',
      'cache/chromium_headless_shell-1200/chrome-headless-shell-linux64/chrome-headless-shell',
      'cache/chromium_headless_shell-999/chrome-linux/headless_shell',
      'bin/chromium',
      'bin/microsoft-edge',
      'cache/chromium-1200/chrome-linux64/chrome',
    ].map((path) => writeProgram(join(root, path)));
    vi.stubEnv('GANNET_BROWSER', '')
      .stubEnv('PATH', join(root, 'bin'))
      .stubEnv('PLAYWRIGHT_BROWSERS_PATH', join(root, 'cache'));
    const found = findBrowsers().map(({ location }) => location);
    expect(found.filter((path) => path.startsWith(root))).toEqual(expected);
  });

  test('says why the browser that was named does not work', async () => {
    vi.stubEnv('GANNET_BROWSER', join(tempDir(), 'none'));
    await expect(check()).rejects.toMatchObject({
      code: 'browser_unavailable',
      message: expect.stringContaining('GANNET_BROWSER'),
    });
    vi.stubEnv('GANNET_BROWSER', writeProgram(join(tempDir(), 'broken'), 'echo "libnss3.so is missing" >&2'));
    await expect(renderOnce()).rejects.toMatchObject({
      code: 'browser_unavailable',
      message: expect.stringContaining('libnss3.so'),
    });
  });

  test("keeps a remote browser's token out of errors", async () => {
    const site = await serve({});
    vi.stubEnv('GANNET_BROWSER', `ws://127.0.0.1:${site.port}/?token=secret`);
    const error = await check().catch((thrown) => thrown);
    expect(error.code).toBe('browser_unavailable');
    expect(error.message).not.toContain('secret');
  });
});

test.runIf(bundledArchives())('the bundled browser renders a page, and needs no SQLite', async () => {
  vi.stubEnv('GANNET_BROWSER', 'bundled');
  expect(await renderOnce()).toContain('<p>Built here</p>');
  const { env } = await bundledProgram(String(bundledArchives()));
  const libraries = join(String(env?.LD_LIBRARY_PATH).split(':')[0], 'libsoftokn3.so');
  expect(readFileSync(libraries, 'latin1')).not.toContain('\0libsqlite3');
});

async function bestProgram() {
  const [{ source, location }] = findBrowsers();
  return source === 'bundled' ? bundledProgram(location) : { path: location, env: {} };
}

test('goes without the sandbox where it cannot run', async () => {
  const { path, env } = await bestProgram();
  for (const [name, value] of Object.entries(env ?? {})) vi.stubEnv(name, value);
  const script = `case "$*" in *--no-sandbox*) exec "${path}" "$@";; esac; echo 'No usable sandbox!' >&2`;
  vi.stubEnv('GANNET_BROWSER', writeProgram(join(tempDir(), 'browser'), script));
  const user = vi.spyOn(process, 'getuid').mockReturnValue(1000);
  onTestFinished(() => user.mockRestore());
  expect(await check()).toMatchObject({ source: 'setting', sandboxed: false });
});

test.each(['the best', ...(bundledArchives() ? ['the bundled'] : [])])(
  '%s browser renders an https page, but not one whose certificate it does not trust',
  async (which) => {
    const site = createServer(tlsOptions(), ({ url }, response) => {
      response.setHeader('content-type', 'text/html');
      response.end(
        url === '/'
          ? `<script>fetch('/more').then(async (r) => document.body.append(await r.text()))</script>`
          : 'In private',
      );
    });
    await once(site.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void site.close().closeAllConnections());
    const { path, env } = await (which === 'the best'
      ? bestProgram()
      : bundledProgram(String(bundledArchives())));
    const renderWith = (flag: string) => {
      const variables = Object.entries(env ?? {}).map(([name, value]) => `${name}="${value}"`);
      vi.stubEnv(
        'GANNET_BROWSER',
        writeProgram(join(tempDir(), 'browser'), `${variables.join(' ')} exec "${path}" ${flag} "$@"`),
      );
      const { pool, render } = callsOn(new BrowserPool());
      return render(`https://127.0.0.1:${(site.address() as AddressInfo).port}/`).finally(() => pool.close());
    };
    await expect(renderWith('')).rejects.toMatchObject({ code: 'tls_failed' });
    const key = new X509Certificate(tlsOptions().cert).publicKey.export({ type: 'spki', format: 'der' });
    const trusted = await renderWith(
      `--ignore-certificate-errors-spki-list=${hash('sha256', key, 'base64')}`,
    );
    expect(trusted).toMatchObject({ statusCode: 200, html: expect.stringContaining('In private') });
  },
);

test('a remote browser renders a page, and refuses a proxy', async () => {
  const program = await bestProgram();
  const remote = new BrowserProcess(program, [...launchFlags(false), '--remote-debugging-port=0']);
  onTestFinished(() => remote.close());
  vi.stubEnv('GANNET_BROWSER', await until(() => /ws:\/\/\S+(?=\s)/.exec(remote.log)?.[0]));
  expect(await renderOnce()).toContain('<p>Built here</p>');

  const { pool, render } = callsOn(new BrowserPool());
  onTestFinished(() => pool.close());
  const site = await serve({});
  const route = new Route(AddressGuard.open, { protocol: 'http', host: '127.0.0.1', port: site.port });
  await expect(render(site.url(), { route })).rejects.toMatchObject({ code: 'proxy_unavailable' });
  expect(site.requests).toEqual([]);
});

test('the sweep removes the folders of dead processes only', async () => {
  const root = tempDir();
  const dead = ownedPrefix().replace(/\d+-$/, `${spawnSync(process.execPath, ['-e', '0']).pid}-`);
  const kept = [`${ownedPrefix()}live`, 'gannet-test-1'];
  for (const name of [`${dead}old`, ...kept]) mkdirSync(join(root, name));
  await sweepFolders(root);
  expect(readdirSync(root).sort()).toEqual(kept.sort());
});

describe('a program that never closes its pool leaves no process or folder', () => {
  const PROGRAM = `
    import { BrowserPool, renderPage } from './src/browser/index.ts';
    import { Operation, silentLogger } from './src/core/index.ts';
    import { AddressGuard, Route } from './src/net/index.ts';
    const pool = new BrowserPool({}, { ...silentLogger, debug: (_, fields) => fields?.pid && console.log(fields.pid) });
    const request = { url: process.argv[1], route: new Route(AddressGuard.open), scope: 'job' };
    await Operation.run({}, (operation) => renderPage(pool, request, operation));`;

  /** A zombie has ended, though a container's first process may never reap it. */
  function isRunning(pid: string) {
    try {
      return (
        process.kill(Number(pid), 0) &&
        !(process.platform === 'linux' && readFileSync(`/proc/${pid}/stat`, 'utf8').includes(') Z'))
      );
    } catch {
      return false;
    }
  }

  test.each([undefined, 'SIGINT', 'SIGKILL'] as const)('when it ends by %s', async (signal) => {
    const site = await serve({ '/': signal ? '<script>for (;;);</script>' : '<p>Page</p>' });
    const temp = tempDir();
    const child = spawn(
      process.execPath,
      ['--import=tsx', '--input-type=module', '-e', PROGRAM, site.url()],
      {
        env: { ...process.env, TMPDIR: temp, TSX_DISABLE_CACHE: '1' },
        stdio: ['ignore', 'pipe', 'inherit'],
      },
    );
    onTestFinished(() => void child.kill('SIGKILL'));
    const exit = once(child, 'exit');
    const [pid] = await once(createInterface(child.stdout), 'line');
    await until(() => site.hits('/'));
    if (signal) child.kill(signal);
    expect(await exit).toEqual(signal ? [null, signal] : [0, null]);
    await until(() => !isRunning(pid) && !readdirSync(temp).some((name) => !name.startsWith('tsx')));
  });
});
