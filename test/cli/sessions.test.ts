import { expect, test } from 'vitest';
import { cli } from '../support/cli.js';
import { serveMembers } from '../support/members.js';
import { tempDir, tempFile } from '../support/scoped.js';

test('cookies from a file fill a session, which is listed and deleted', async () => {
  const site = await serveMembers();
  const env = { GANNET_DATA_DIR: tempDir() };
  const gannet = (...args) => cli(args, { env });
  const file = tempFile('cookies.txt', '127.0.0.1\tFALSE\t/\tFALSE\t0\tsid\ttoken-of-ada\r\n');
  expect((await gannet('sessions', 'set', 'shop', '--cookies', file)).code).toBe(0);
  expect((await gannet('scrape', site.url(), '--session', 'shop')).stdout).toContain('Hello ada');
  expect((await gannet('sessions')).stdout).toMatch(/^shop\tactive\t127.0.0.1\t/);
  expect((await gannet('sessions', 'delete', 'shop')).code).toBe(0);
});

test('a missing cookie file, and a window that cannot open, are explained', async () => {
  const site = await serveMembers();
  const env = {
    GANNET_DATA_DIR: tempDir(),
    DISPLAY: '',
    WAYLAND_DISPLAY: '',
    GANNET_BROWSER: 'ws://127.0.0.1:1',
  };
  const [missing, login] = await Promise.all([
    cli(['scrape', site.url(), '--cookies', 'absent.txt'], { env }),
    cli(['login', site.url(), '--session', 'shop'], { env }),
  ]);
  expect(missing).toMatchObject({ code: 2, stderr: expect.stringContaining('no such file') });
  expect(login).toMatchObject({ code: 1, stderr: expect.stringContaining('A window needs') });
  expect(site.requests).toEqual([]);
});
