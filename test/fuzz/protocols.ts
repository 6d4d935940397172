import assert from 'node:assert/strict';
import { followEvents } from '../../src/client/events.js';
import type { Transport } from '../../src/client/transport.js';
import { entriesOf } from '../../src/crawl/sitemap-file.js';
import { urlKey } from '../../src/crawl/url-key.js';
import { jsonIn } from '../../src/model/reply-json.js';
import { CookieJar, parseRobots, parseUrl, retryAfterMs } from '../../src/net/index.js';
import { BY_PRIORITY, pageOf } from '../../src/reviews/records/paging.js';
import { placeDataIn, reviewsInResponse } from '../../src/reviews/sources/maps/data.js';
import { numberedListQuery } from '../../src/server/http/lists.js';
import { pieces, type Target } from './target.js';

const SITE = new URL('https://a.test/b');

/** Serves a stream in pieces of a few bytes, which cut through characters and frames. */
function transportOf(stream: string, chunkBytes: number): Transport {
  const bytes = Buffer.from(stream);
  const chunks = Array.from({ length: Math.ceil(bytes.length / chunkBytes) }, (_, index) =>
    bytes.subarray(index * chunkBytes, (index + 1) * chunkBytes),
  );
  const open = async (): Promise<Response> => new Response(ReadableStream.from(chunks));
  return { open, backOff: () => assert.fail('The stream was not read to its end.') } as unknown as Transport;
}

export const PROTOCOL_TARGETS: Target[] = [
  {
    name: 'robots.txt',
    samples: ['User-agent: *\nDisallow: /a*b$\nAllow: /%7Ec # d\nCrawl-delay: 1.5\nSitemap: /s.xml'],
    pieces: pieces('User-agent: ¦ Gannet ¦ Disallow: / ¦ Allow: ¦ Crawl-delay: ¦ $ ¦ # ¦ %2 ¦ *a'),
    run(text) {
      const { allows, crawlDelayMs = 0 } = parseRobots(Buffer.from(text), 'Gannet');
      allows(`${SITE.origin}/${'a'.repeat(200)}`);
      assert(crawlDelayMs >= 0);
    },
  },
  {
    name: 'sitemaps',
    samples: [
      '<?xml version="1.0"?><urlset><url><loc>https://a.test/?a&amp;b</loc></url></urlset>',
      'https://a.test/\nhttps://a.test/b',
      '<feed><entry><link href="/a"/></entry></feed>',
    ],
    pieces: pieces(
      '<url> ¦ <loc> ¦ </loc> ¦ <sitemapindex> ¦ <![CDATA[ ¦ <!-- ¦ <a: ¦ <constructor> ¦ https://',
    ),
    async run(text) {
      for await (const entries of entriesOf(Buffer.from(text)))
        for (const { kind } of entries) assert(kind === 'page' || kind === 'sitemap');
    },
  },
  {
    name: 'URLs and their keys',
    samples: [
      'https://u:p@www.A.test:443/a/../b;jsessionid=1/index.html?b=2&a=%7e&utm_source=x#!/c',
      'a.test/é',
    ],
    pieces: pieces('http:// ¦ ? ¦ = ¦ # ¦ @ ¦ ; ¦ %zz ¦ %c3 ¦ .. ¦ xn-- ¦ [::1]'),
    run(text) {
      const url = parseUrl(text);
      assert.equal(urlKey(parseUrl(url.href), { hashRoutes: true }), urlKey(url, { hashRoutes: true }));
    },
  },
  {
    name: 'headers of a response',
    samples: ['a=b; Path=/; Max-Age=60; Expires=Wed, 21 Oct 2099 07:28:00 GMT; Domain=a.test', '120'],
    pieces: pieces('; ¦ = ¦ Max-Age= ¦ Domain= ¦ __Host- ¦ Secure ¦ GMT'),
    run(text) {
      const jar = new CookieJar();
      jar.receive(SITE, [text]);
      assert.doesNotMatch(jar.headerFor(SITE), /[\r\n\0]/);
      assert.equal(new CookieJar(jar.all()).headerFor(SITE), jar.headerFor(SITE));
      assert((retryAfterMs({ 'retry-after': text }) ?? 0) >= 0);
    },
  },
  {
    name: 'event streams',
    samples: ['A page'],
    pieces: pieces('data:  ¦ id: 1 ¦ event: done'),
    async run(text) {
      const sent = [
        { seq: 1, type: 'page', data: { text } },
        { seq: 2, type: 'done', data: {} },
      ];
      const frames = sent.map(
        ({ seq, type, data }) => `: pulse\n\nid: ${seq}\nevent: ${type}\ndata: ${JSON.stringify(data)}\n\n`,
      );
      const received = [];
      for await (const event of followEvents(transportOf(frames.join(''), 3 + (text.length >> 3)), '/', {}))
        received.push(event);
      assert.deepEqual(received, sent);
    },
  },
  {
    name: 'cursors',
    samples: ['[1.5,"a"]', 'after:12'],
    pieces: pieces('after: ¦ ] ¦ null'),
    async run(text) {
      const cursor = Buffer.from(text).toString('base64url');
      assert(Number.isSafeInteger(numberedListQuery.safeParse({ cursor }).data?.cursor ?? 0));
      await pageOf({ cursor, limit: 1 }, BY_PRIORITY, async ({ after }) => {
        assert(Number.isFinite(after?.[0] ?? 0));
        return [];
      });
    },
  },
  {
    name: "a model's reply",
    samples: ['<think>{}</think>Here:\n```json\n{"a": ["b}", 1,]}\n```'],
    pieces: pieces('<think> ¦ </think> ¦ ``` ¦ {"a": ¦ } ¦ ] ¦ {}'),
    run: jsonIn,
  },
  {
    name: "Google's data",
    samples: [
      `)]}'\n[null,"token",[[["id",[null,null,1700000000000000],[[4],[["Good"]]]]]]]`,
      'window.APP_INITIALIZATION_STATE=[[[1]],")]}\'\\n[null]"];',
    ],
    pieces: pieces(`)]}' ¦ ] ¦ null, ¦ [], ¦ "a", ¦ 1,`),
    run: (text) => [placeDataIn(text), reviewsInResponse(text)],
  },
];
