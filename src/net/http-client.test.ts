import { Readable } from 'node:stream';
import { brotliCompressSync, createGzip, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { afterAll, expect, test } from 'vitest';
import { serve } from '../../test/support/scoped.js';
import { redirect, startSite } from '../../test/support/site.js';
import { Operation } from '../core/index.js';
import { AddressGuard, CookieJar, HttpClient, parseUrl, Route } from './index.js';

const client = new HttpClient();
afterAll(() => client.close());

const get = (url, { timeoutMs = 20_000, ...request } = {}) =>
  Operation.run({ timeoutMs }, (operation) =>
    client.fetch(parseUrl(url), { route: new Route(AddressGuard.open), ...request }, operation),
  );

test.each([
  ['gzip', gzipSync],
  ['br', brotliCompressSync],
  ['deflate', deflateSync],
  ['deflate', deflateRawSync],
  ['gzip, br', (text) => brotliCompressSync(gzipSync(text))],
  ['utf-8', (text) => text],
])('decodes a body sent as %s', async (coding, compress) => {
  const site = await serve({ '/': { headers: { 'content-encoding': coding }, body: compress('Hello') } });
  expect(String((await get(site.url())).body)).toBe('Hello');
});

test('retries a compressed body that was cut off', async () => {
  const whole = gzipSync('Hello '.repeat(100));
  const site = await serve({
    '/': () => ({
      headers: { 'content-encoding': 'gzip' },
      body: site.hits('/') === 1 ? whole.subarray(0, 20) : whole,
    }),
  });
  expect((await get(site.url())).body).toHaveLength(600);
});

test('stops reading an endless compressed body at the limit', async () => {
  function* zeros() {
    for (let count = 0; count < 100_000; count++) yield Buffer.alloc(65_536);
  }
  const site = await serve({
    '/': (_, response) =>
      void Readable.from(zeros())
        .pipe(createGzip())
        .pipe(response.writeHead(200, { 'content-encoding': 'gzip' })),
  });
  await expect(get(site.url())).rejects.toMatchObject({ code: 'too_large' });
});

test('refuses a body by its declared length', async () => {
  const site = await serve({ '/': { headers: { 'content-length': '2000' }, body: 'x'.repeat(2000) } });
  await expect(get(site.url(), { maxBytes: 1000 })).rejects.toMatchObject({ code: 'too_large' });
});

test('follows redirects on one connection, with the cookies that each hop sets', async () => {
  const ports = new Set();
  const hop = (reply) => (_, response) => ports.add(response.socket.remotePort) && reply;
  const site = await serve({
    '/a': hop({ status: 302, headers: { location: '/b', 'set-cookie': ['id=1', 'theme=dark'] } }),
    '/b': hop({ status: 301, headers: { location: 'c', 'set-cookie': 'id=2' } }),
    '/c': hop('Done'),
  });
  const response = await get(site.url('/a'), { jar: new CookieJar(), headers: { cookie: 'id=0; mine=yes' } });
  expect(response).toMatchObject({ statusCode: 200, redirects: [site.url('/a'), site.url('/b')] });
  expect(response.url.href).toBe(site.url('/c'));
  expect(site.requests.at(-1).headers.cookie).toBe('mine=yes; id=2; theme=dark');
  expect(ports.size).toBeLessThan(3);
});

test('follows a redirect to a path in raw UTF-8', async () => {
  const site = await serve({ '/': redirect(Buffer.from('/café').toString('latin1')), '/caf%C3%A9': 'Here' });
  expect((await get(site.url())).statusCode).toBe(200);
});

test('keeps credentials from another origin', async () => {
  const other = await serve({ '/': 'Other' });
  const site = await serve({ '/': redirect(other.url()) });
  await get(site.url().replace('//', '//me:p%40ss@'), {
    headers: { 'x-api-key': 'secret', 'accept-language': 'de' },
  });
  expect(site.requests[0].headers).toMatchObject({
    authorization: `Basic ${btoa('me:p@ss')}`,
    'x-api-key': 'secret',
  });
  expect(other.requests[0].headers['accept-language']).toBe('de');
  expect(JSON.stringify(other.requests[0].headers)).not.toMatch(/secret|Basic/);
});

test('ends a redirect loop, and follows no redirect to a file', async () => {
  const site = await serve({ '/': redirect('/'), '/file': redirect('file:///no/such/file') });
  await expect(get(site.url())).rejects.toMatchObject({ code: 'too_many_redirects' });
  await expect(get(site.url('/file'))).rejects.toMatchObject({ code: 'http_error' });
});

test('waits as long as Retry-After says, unless that passes the deadline', async () => {
  const times = [];
  const site = await serve({
    '/soon': () => (times.push(Date.now()) === 1 ? { status: 429, headers: { 'retry-after': '1' } } : 'Now'),
    '/late': { status: 503, headers: { 'retry-after': new Date(Date.now() + 3_600_000).toUTCString() } },
  });
  expect((await get(site.url('/soon'))).statusCode).toBe(200);
  expect(times[1] - times[0]).toBeGreaterThan(990);
  expect((await get(site.url('/late'))).statusCode).toBe(503);
  expect(site.hits('/late')).toBe(1);
});

test('retries a server error twice, and a 404 never', async () => {
  const site = await serve({ '/': { status: 502 } });
  await Promise.all([get(site.url()), get(site.url('/gone'))]);
  expect([site.hits('/'), site.hits('/gone')]).toEqual([3, 1]);
});

test('names a refused connection, a failed handshake and a time-out', async () => {
  const closed = await startSite({});
  await closed.close();
  const site = await serve({ '/': (_, response) => void response.write('Never ends') });
  await expect(get(closed.url(), { retries: 0 })).rejects.toMatchObject({
    code: 'connection_failed',
    retryable: true,
  });
  await expect(get(site.url().replace('http', 'https'))).rejects.toMatchObject({ code: 'tls_failed' });
  await expect(get(site.url(), { timeoutMs: 300 })).rejects.toThrow(/Timed out after 300 ms while fetching/);
});

test('the guard checks every hop, by address and by name', async () => {
  const inner = await serve({ '/': 'Private' });
  const site = await serve({
    '/ip': redirect(inner.url()),
    '/name': redirect(`http://localhost:${inner.port}/`),
  });
  const route = new Route(new AddressGuard([`127.0.0.1:${site.port}`]));
  for (const path of ['/ip', '/name']) {
    await expect(get(site.url(path), { route })).rejects.toMatchObject({ code: 'address_refused' });
  }
  expect(inner.requests).toEqual([]);
});

test('a jar hands its cookies on unchanged', () => {
  const jar = new CookieJar();
  jar.receive(new URL('https://www.example.com/a/b'), [
    'a=1; Domain=example.com; Path=/; Max-Age=60; Secure',
    'b=2; HttpOnly',
    'c=3; Domain=com',
    'd=4; Max-Age=0',
  ]);
  const copy = new CookieJar(jar.all());
  expect(copy.all()).toEqual(jar.all());
  expect(copy.headerFor(new URL('https://www.example.com/a/c'))).toBe('b=2; a=1');
  expect(copy.headerFor(new URL('https://shop.example.com/a/c'))).toBe('a=1');
});
