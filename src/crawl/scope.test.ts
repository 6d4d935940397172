import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { HtmlDocument } from '../content/index.js';
import { parseInput } from '../core/index.js';
import { defineScope, readPageFacts, Scope } from './index.js';
import { crawlOptionsSchema } from './schema.js';
import { urlKey } from './url-key.js';

const SEED = 'https://example.com/';
const options = (input = {}) => parseInput(crawlOptionsSchema, input, 'crawl options');
const scopeOf = (input, landing?) =>
  new Scope(JSON.parse(JSON.stringify(defineScope(SEED, options(input), landing))));
const reasonOf = (url, input?) => scopeOf(input).refusal(new URL(url, SEED).href)?.reason;
const factsOf = (html, extras?) => readPageFacts(new HtmlDocument(html, SEED), extras);
const planOf = (html, input = {}, headers = {}) =>
  scopeOf(input).plan({ url: SEED, depth: 0 }, factsOf(html, { ...input, headers }));
const followed = (plan) => plan.follow.map(({ url }) => url.replace(SEED, '/'));

describe('keys', () => {
  const keyOf = (url, extras?) => urlKey(new URL(url, SEED), extras);

  test.each([
    ['/a', '/a/'],
    ['/a/', '/a/index.html#top'],
    ['/a', 'http://WWW.example.com:80/a'],
    ['/?a=1&b=2', '/?b=2&utm_source=x&a=1&fbclid=y'],
    ['/a', '/a;jsessionid=0A1B?PHPSESSID=1'],
    ['/a', '/(S(lit3py55t21z5v55vlm25s55))/a?sid=9f8e7d6c5b4a'],
    ['/~é', '/%7e%c3%a9'],
    ['/?q=a+b', '/?q=a%20b'],
  ])('%s and %s are one page', (one, other) => expect(keyOf(one)).toBe(keyOf(other)));

  test.each([
    ['/a', '/A'],
    ['/?id=1', '/?ID=1'],
    ['/?sid=1', '/?sid=2'],
    ['/?a=1&a=2', '/?a=2&a=1'],
    ['/a%2Fb', '/a/b'],
    ['/?a=1%26b=2', '/?a=1&b=2'],
    ['/', 'https://example.com:8443/'],
  ])('%s and %s are two', (one, other) => expect(keyOf(one)).not.toBe(keyOf(other)));

  test('fragments and tracking never change a key', () => {
    const same = (url, text) => {
      const tracked = Object.assign(new URL(url), { hash: text });
      tracked.search += `&utm_term=${encodeURIComponent(text)}`;
      return keyOf(tracked) === keyOf(url);
    };
    fc.assert(fc.property(fc.webUrl({ withQueryParameters: true }), fc.string(), same), { seed: 1 });
  });
});

test('stays on the site, which includes where the seed landed', () => {
  expect(reasonOf('http://www.example.com/a')).toBeUndefined();
  for (const host of ['example.com.evil.test', 'notexample.com', 'example.com:8080'])
    expect(reasonOf(`https://${host}/`, { subdomains: true })).toBe('off_site');
  expect(reasonOf('https://docs.example.com/')).toBe('off_site');
  expect(reasonOf('https://docs.example.com/', { subdomains: true })).toBeUndefined();
  expect(scopeOf({}, 'https://example.org/home').refusal('https://example.org/a')).toBeUndefined();
});

test.each([
  ['/docs/a', { includePatterns: ['^/docs/'] }, undefined],
  ['/docs/a', { includePatterns: ['^https://example\\.com/docs/'] }, undefined],
  ['/old/docs/a', { includePatterns: ['^/docs/'] }, 'not_included'],
  ['/docs/a?print=1', { includePatterns: ['/docs/'], excludePatterns: ['print=1$'] }, 'excluded'],
  ['/café/menu', { excludePatterns: ['/café/'] }, 'excluded'],
  ['/logo.PNG?v=2', {}, 'not_a_page'],
  ['/wiki/Node.js', {}, undefined],
  ['/report.pdf', {}, undefined],
])('%s under %j: %s', (url, input, reason) => {
  expect(reasonOf(url, input)).toBe(reason);
  expect(scopeOf(input).admit([new URL(url, SEED).href]).skipped[0]?.reason).toBe(reason);
});

test('requests a link as it was written, once, without its fragment or password', () => {
  const links = [
    '/A/?z=1&B=2#part',
    '/A?B=2&z=1',
    'https://me:secret@example.com/b',
    'mailto:me@example.com',
  ];
  expect(followed(planOf(links.map((href) => `<a href="${href}">x</a>`).join('')))).toEqual([
    '/A/?z=1&B=2',
    '/b',
  ]);
});

test('follows hash routes on request', () => {
  const html = '<a href="#/a">a</a><a href="#!/b">b</a><a href="#top">top</a>';
  expect(followed(planOf(html))).toEqual(['/']);
  expect(followed(planOf(html, { hashRoutes: true }))).toEqual(['/#/a', '/#!/b', '/']);
});

test('follows the frames of a frameset', () => {
  expect(followed(planOf('<frameset><frame src="menu"><frame src="main"></frameset>'))).toEqual([
    '/menu',
    '/main',
  ]);
});

test('obeys nofollow in links, meta tags and headers that address us', () => {
  const links = '<a href="/a" rel="ugc NoFollow">a</a><a href="/b" rel="nofollow">b</a><a href="/b#c">b</a>';
  expect(planOf(links)).toMatchObject({ follow: [{ url: `${SEED}b` }], skipped: [{ reason: 'nofollow' }] });
  expect(followed(planOf(`<meta name="ROBOTS" content="None">${links}`))).toEqual([]);
  expect(followed(planOf(`<meta name="robots" content="max-image-preview: none">${links}`))).toEqual(['/b']);
  expect(followed(planOf(links, {}, { 'x-robots-tag': 'otherbot: noindex, nofollow' }))).toEqual(['/b']);
  expect(followed(planOf(links, {}, { 'x-robots-tag': 'otherbot: all, gannet: nofollow' }))).toEqual([]);

  const unbound = new Scope(defineScope(SEED, { ...options(), robots: false }));
  expect(unbound.plan({ url: SEED, depth: 0 }, factsOf(links)).follow).toHaveLength(2);
});

test('reports noindex, and still follows the links', () => {
  const html = '<meta name="robots" content="noindex"><a href="/a">a</a>';
  expect(factsOf(html).warnings).toMatchObject([{ code: 'noindex' }]);
  expect(followed(planOf(html))).toEqual(['/a']);
});

test('depth bounds links and sitemaps alike, and turns sitemaps off unless they are asked for', () => {
  expect(planOf('<a href="/a">a</a>', { depth: 0 }).skipped).toMatchObject([{ reason: 'too_deep' }]);
  expect(scopeOf({ depth: 0 }).admit([`${SEED}a`]).follow).toEqual([]);
  const modes = [{}, { depth: 1 }, { depth: 1, sitemap: 'on' }].map(
    (input) => scopeOf(input).definition.sitemap,
  );
  expect(modes).toEqual(['on', 'off', 'on']);
  expect(planOf('<a href="/a">a</a>', { sitemap: 'only' }).follow).toEqual([]);
});

describe('a list crawl', () => {
  test.each([
    '<a class="next" rel="nofollow" href="?page=2">Next</a>',
    '<li class="next"><a href="?page=2">Next</a></li>',
    '<a href="?page=2"><i class="next"></i></a>',
  ])('follows only %s', (next) => {
    expect(followed(planOf(`<a href="/item">Item</a>${next}`, { nextSelector: '.next' }))).toEqual([
      '/?page=2',
    ]);
  });

  test('ends at a disabled link', () => {
    expect(
      factsOf('<a class="next disabled" href="?page=9">Next</a>', { nextSelector: '.next' }).links,
    ).toEqual([]);
  });

  test('warns if the first page has no next link', () => {
    const warningsOf = (html, isSeed) => factsOf(html, { nextSelector: '.next', isSeed }).warnings;
    expect(warningsOf('<button class="next">More</button>', true)[0].message).toMatch(/flow/);
    expect(warningsOf('<p>One</p>', true)[0].message).toMatch(/Nothing matches/);
    expect(warningsOf('<p>Last</p>', false)).toEqual([]);
  });
});

test.each([
  [{ maxPages: 0 }, /maxPages/],
  [{ excludePatterns: [''] }, /empty pattern/],
  [{ includePatterns: ['('] }, /includePatterns\[0\]/],
  [{ includePatterns: ['/docs/**'] }, /is a glob/],
  [{ nextSelector: 'a[' }, /not a CSS selector/],
  [{ nextSelector: 'a', sitemap: 'only' }, /list crawl/],
])('refuses %j', (input, message) => expect(() => scopeOf(input)).toThrow(message));
