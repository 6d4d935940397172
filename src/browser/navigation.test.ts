import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import type { ServerResponse } from 'node:http';
import { describe, expect, onTestFinished, test } from 'vitest';
import { sharedBrowser } from '../../test/support/browser.js';
import { serve } from '../../test/support/scoped.js';
import { json, redirect, startSite } from '../../test/support/site.js';
import { GannetError } from '../core/index.js';
import { AddressGuard, CookieJar, Route } from '../net/index.js';

const { render } = sharedBrowser();

describe('redirects', () => {
  test('gives the final status, URL and chain after HTTP, script and refresh redirects', async () => {
    const site = await serve({
      '/': redirect('/script'),
      '/script': `<script>setTimeout(() => location.replace('/refresh'), 200)</script><p>Moving on</p>`,
      '/refresh': '<meta http-equiv="refresh" content="0; url=/last"><p>Moved</p>',
      '/last': { status: 404, headers: { 'x-page': 'last' }, body: '<h1>Gone</h1>' },
    });
    expect(await render(site.url())).toMatchObject({
      finalUrl: site.url('/last'),
      statusCode: 404,
      headers: { 'x-page': 'last' },
      redirects: ['/', '/script', '/refresh'].map(site.url),
      html: expect.stringContaining('<h1>Gone</h1>'),
    });
  });

  test.each([redirect('/'), `<script>location = '/?' + Math.random()</script>`])(
    'ends a loop: %j',
    async (answer) => {
      const site = await serve({ '/': answer });
      await expect(render(site.url())).rejects.toMatchObject({ code: 'too_many_redirects' });
    },
  );

  test.each([redirect('/private'), `<script>location = '/private'</script>`])(
    'lets a hook refuse a hop: %j',
    async (answer) => {
      const site = await serve({ '/': answer });
      const outcomes: unknown[] = [];
      const rendering = render(site.url(), {
        beforeRequest(url) {
          if (url.pathname === '/private') throw new GannetError('robots_disallowed', 'Not there.');
        },
        afterRequest: (url) => outcomes.push(url.pathname),
      });
      await expect(rendering).rejects.toMatchObject({ code: 'robots_disallowed' });
      expect(site.hits('/private')).toBe(0);
      expect(outcomes).toEqual(['/']);
    },
  );
});

describe('failures', () => {
  test.each(['http', 'https'])('types a refused %s connection as the HTTP client does', async (scheme) => {
    const closed = await startSite({});
    await closed.close();
    await expect(render(`${scheme}://127.0.0.1:${closed.port}/`)).rejects.toMatchObject({
      code: 'connection_failed',
      message: expect.stringContaining('refused the connection'),
    });
  });

  test('types a failed handshake', async () => {
    const site = await serve({});
    await expect(render(`https://127.0.0.1:${site.port}/`)).rejects.toMatchObject({ code: 'tls_failed' });
  });

  test('fails a page that breaks off, and one that is too large', async () => {
    let cut: ServerResponse;
    const site = await serve({
      '/cut': (_, response) => {
        cut = response.writeHead(200, { 'content-type': 'text/html' });
        cut.write('<h1>Half</h1><script src="/seen"></script>'.padEnd(2000));
      },
      '/seen': () => {
        cut.destroy();
        return '';
      },
      '/huge': (_, response) =>
        void response
          .writeHead(200, { 'content-type': 'text/html', 'content-length': 60e6 })
          .write('<p>'.padEnd(2000)),
    });
    await expect(render(site.url('/cut'))).rejects.toMatchObject({ code: 'connection_failed' });
    await expect(render(site.url('/huge'))).rejects.toMatchObject({ code: 'too_large' });
  });

  test.each(['mailto:ann@example.com', 'file:///no/such/file'])(
    'never gives the last page for a redirect to %s',
    async (target) => {
      const site = await serve({ '/': '<p>First</p>', '/away': redirect(target) });
      await render(site.url(), { scope: target });
      await expect(render(site.url('/away'), { scope: target })).rejects.toMatchObject({
        code: 'http_error',
      });
    },
  );

  test.each([204, 401, 500])('gives the status %i of an empty response', async (status) => {
    const site = await serve({ '/': { status, headers: { 'www-authenticate': 'Basic realm="x"' } } });
    expect(await render(site.url())).toMatchObject({ statusCode: status });
  });
});

describe('the guard', () => {
  test('stands before every kind of request, loopback included', async () => {
    const other = await serve({ '*': 'secret' });
    const site = await serve({
      '/': `<h1>Page</h1><iframe src="${other.url('/frame')}"></iframe><script src="${other.url('/script')}"></script>
        <script>
          const socket = new Promise((done) => { new WebSocket('ws://127.0.0.1:${other.port}/').onclose = done });
          Promise.allSettled([fetch('${other.url('/fetch')}'), socket]).then(() => document.body.id = 'tried');
        </script>`,
      '/hop': redirect(other.url()),
      '/script-hop': `<script>location = '${other.url()}'</script>`,
    });
    const route = new Route(new AddressGuard([`127.0.0.1:${site.port}`]));
    expect((await render(site.url(), { route, waitFor: '#tried' })).html).not.toContain('secret');
    for (const url of [other.url(), site.url('/hop'), site.url('/script-hop')]) {
      await expect(render(url, { route })).rejects.toMatchObject({ code: 'address_refused' });
    }
    expect(other.requests).toEqual([]);
  });

  test('cannot be passed by WebRTC', async () => {
    const udp = createSocket('udp4');
    const packets: Buffer[] = [];
    await once(udp.on('message', (packet) => packets.push(packet)).bind(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void udp.close());
    const site = await serve({
      '/': `<h1>Call</h1><script>
      const peer = new RTCPeerConnection({ iceServers: [{ urls: 'stun:127.0.0.1:${udp.address().port}' }] });
      peer.onicegatheringstatechange = () => document.body.id = peer.iceGatheringState;
      peer.createDataChannel('a');
      peer.setLocalDescription()</script>`,
    });
    await render(site.url(), { waitFor: '#complete' });
    expect(packets).toEqual([]);
  });
});

describe('responses that are no page', () => {
  const bytes = Buffer.from([0x25, 0x50, 0x44, 0x46, 0xff, 0x00, 0xe9]);
  test.each([
    { 'content-type': 'application/pdf' },
    { 'content-type': 'application/json' },
    { 'content-type': 'text/plain; charset=iso-8859-1' },
    { 'content-type': 'text/html', 'content-disposition': 'attachment; filename=a.html' },
  ])('come back as bytes: %j', async (headers) => {
    const site = await serve({
      '/': `<script>location = '/file'</script>`,
      '/file': { headers, body: bytes },
    });
    for (const path of ['/', '/file']) {
      expect(await render(site.url(path))).toMatchObject({
        finalUrl: site.url('/file'),
        file: bytes,
        headers,
      });
    }
    expect(site.hits('/file')).toBe(2);
  });
});

describe('credentials', () => {
  test('go to their own origin only, also across redirects', async () => {
    const other = await serve({ '*': '<h1>Other</h1>' });
    const site = await serve({
      '/': `<h1>Own</h1><script>fetch('/api').then(() => fetch('/away', { mode: 'no-cors' })).then(() => location = '/away')</script>`,
      '/api': json({}),
      '/away': redirect(other.url()),
    });
    const headers = { 'x-key': 'secret', cookie: 'id=secret' };
    await render(site.url().replace('//', '//ann:secret@'), { headers });
    for (const request of site.requests) {
      expect(request.headers).toMatchObject({ ...headers, authorization: `Basic ${btoa('ann:secret')}` });
    }
    expect(other.hits('/')).toBe(2);
    expect(JSON.stringify(other.requests)).not.toMatch(/secret|authorization/);
  });

  test('a Cookie header is sent beside the cookies that the site sets', async () => {
    const site = await serve({
      '/': { status: 302, headers: { location: '/in', 'set-cookie': 'site=1' } },
      '/in': '<p>In</p>',
    });
    await render(site.url(), { headers: { cookie: 'site=0; user=2' } });
    expect(site.requests[1].headers.cookie).toBe('site=1; user=2');
  });

  test('cookies go from the jar to the page, and changes come back', async () => {
    const site = await serve({
      '/': { status: 302, headers: { location: '/in', 'set-cookie': ['session=new', 'old=; Max-Age=0'] } },
      '/in': `<h1>In</h1><script>document.cookie = 'script=1'</script>`,
    });
    const jar = new CookieJar();
    const url = new URL(site.url());
    jar.receive(url, ['session=first', 'old=1']);
    await render(url.href, { jar });
    expect(site.requests.map(({ headers }) => headers.cookie).slice(0, 2)).toEqual([
      'session=first; old=1',
      'session=new',
    ]);
    expect(jar.headerFor(url)).toBe('session=new; script=1');
  });
});
