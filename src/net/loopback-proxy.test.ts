import { ProxyAgent, request } from 'undici';
import { expect, onTestFinished, test } from 'vitest';
import { serve } from '../../test/support/scoped.js';
import { AddressGuard, Route, startLoopbackProxy } from './index.js';

test.each([
  ['forwarded', false],
  ['tunnelled', true],
])('a %s request reaches only what the guard allows', async (_, proxyTunnel) => {
  const site = await serve({ '/': ({ body }) => `Got ${body}` });
  const inner = await serve({ '/': 'Private' });
  const proxy = await startLoopbackProxy(new Route(new AddressGuard([`127.0.0.1:${site.port}`])));
  const dispatcher = new ProxyAgent({ uri: proxy.url, proxyTunnel });
  onTestFinished(() => dispatcher.destroy().then(() => proxy.close()));

  const answer = await request(site.url(), { dispatcher, method: 'POST', body: 'this' });
  expect(await answer.body.text()).toBe('Got this');
  await expect(request(inner.url(), { dispatcher })).rejects.toThrow();
  expect(proxy.failureOf(new URL(inner.url()))).toMatchObject({ code: 'address_refused' });
  expect(inner.requests).toEqual([]);
});
