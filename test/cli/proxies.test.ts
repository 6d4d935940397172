import { once } from 'node:events';
import { createServer } from 'node:https';
import type { AddressInfo } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { cli } from '../support/cli.js';
import { CERTIFICATE, deadProxy, serveProxy, tlsOptions } from '../support/proxy.js';
import { serve, tempDir, tempFile } from '../support/scoped.js';

const login = { username: 'ada', password: 'secret' };

test.each(['https', 'socks5'] as const)('reaches an https site through a %s proxy', async (protocol) => {
  const site = createServer(tlsOptions(), ({ headers }, response) =>
    response.end(`<p>In ${headers['accept-language']}.</p>`),
  );
  await once(site.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void site.close());
  const host = `shop.test:${(site.address() as AddressInfo).port}`;
  const proxy = await serveProxy(protocol, login);
  const args = ['scrape', `https://${host}`, '--proxy', proxy.url, '--locale', 'de', '--verbose'];
  const { stdout, stderr } = await cli(args, { env: { NODE_EXTRA_CA_CERTS: CERTIFICATE } });
  expect(stdout).toContain('In de.');
  expect(stderr).not.toContain('secret');
  expect(proxy.seen).toEqual([`${protocol === 'https' ? 'CONNECT' : 'SOCKS'} ${host}`]);
});

test('what a scrape learns of a pool shows in gannet proxies', async () => {
  const [site, proxy] = await Promise.all([serve({ '/': '<p>Kettles.</p>' }), serveProxy('http', login)]);
  const pool = ['--data', tempDir(), '--proxies', tempFile('list.txt', `${await deadProxy()}\n${proxy.url}`)];
  expect((await cli(['scrape', site.url(), ...pool])).stdout).toContain('Kettles.');
  const { stdout } = await cli(['proxies', ...pool]);
  expect(stdout).toMatch(/cooling.*0 ok, 1 failed\n.*ready.*1 ok, 0 failed\n$/);
  expect(stdout).not.toContain('secret');
});

test('a list that cannot be read is a wrong call', async () => {
  const list = tempFile('list.txt', 'a.example:80\nb.example:0');
  const { code, stderr } = await cli(['crawl', 'http://127.0.0.1:1', '--data', tempDir(), '--proxies', list]);
  expect([code, stderr]).toEqual([2, expect.stringContaining('list.txt, line 2')]);
});
