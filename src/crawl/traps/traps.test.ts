import { createHash } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { HtmlDocument } from '../../content/index.js';
import { defineScope, readPageFacts, Scope } from '../index.js';
import { crawlOptionsSchema } from '../schema.js';

const ORIGIN = 'https://example.com';
const YEAR = new Date().getFullYear();
const MAX_FETCHES = 6000;

const range = (length) => Array.from({ length }, (_, index) => index + 1);
const page = (text, ...hrefs) =>
  `<p>${text}</p>${hrefs
    .flat()
    .map((href) => `<a href="${href}">link</a>`)
    .join('')}`;
const token = (seed) => `a1${createHash('md5').update(String(seed)).digest('hex')}`;
const iso = (year, month, day = 1) => new Date(Date.UTC(year, month - 1, day)).toISOString().slice(0, 10);

/** Returns the paths fetched. Each page gets a new Scope and a stored task, as on another worker. */
function crawl(start, render) {
  const definition = defineScope(ORIGIN + start, crawlOptionsSchema.parse({}));
  const seed = new Scope(definition).seed();
  const [first, last] = [[seed], []];
  const keys = new Set([seed.key]);
  const fetched = [];
  while (first.length + last.length > 0 && fetched.length < MAX_FETCHES) {
    const task = first.shift() ?? last.shift();
    const count = fetched.push(task.url.slice(ORIGIN.length));
    const facts = readPageFacts(new HtmlDocument(render(new URL(task.url), count), task.url));
    const { follow } = new Scope(definition).plan({ ...task, duplicate: keys.has(facts.contentKey) }, facts);
    keys.add(facts.contentKey);
    for (const next of follow.filter(({ key }) => !keys.has(key))) {
      keys.add(next.key);
      (next.deferred ? last : first).push(JSON.parse(JSON.stringify(next)));
    }
  }
  return fetched;
}

const numbersIn = (url) => (url.pathname + url.search).match(/\d+/g)?.map(Number) ?? [];

function calendar(link, locale = 'en') {
  return (url) => {
    const [year, month, day] = numbersIn(url);
    const title = new Date(year, month - 1, day ?? 1).toLocaleDateString(locale, { dateStyle: 'full' });
    const months = (...steps) => steps.map((step) => link(iso(year, month + step).slice(0, 7)));
    const days = (numbers) => numbers.map((number) => link(iso(year, month, number)));
    return day
      ? page(title, months(0), days([day - 1, day + 1]))
      : page(title, months(-1, 1), days(range(28)));
  };
}

const FILTERS = ['colour', 'size', 'brand', 'fit', 'sort'];

const ENDLESS = {
  'a calendar in the path': [
    `/calendar/${YEAR}/06`,
    calendar((date) => `/calendar/${date.replaceAll('-', '/')}`),
    90,
  ],
  'a calendar in the query, in French': [`/?d=${YEAR}-06`, calendar((date) => `/?d=${date}`, 'fr'), 90],
  'a calendar by year and month': [
    `/whats-on?year=${YEAR}&month=1`,
    (url) => {
      const [year, month] = numbersIn(url);
      return page(`${month}/${year}`, `?year=${year + Math.floor(month / 12)}&month=${(month % 12) + 1}`);
    },
    10,
  ],
  'a calendar by number': [
    '/calendar/100',
    (url) => page(`Month ${numbersIn(url)}`, numbersIn(url)[0] + 1),
    10,
  ],
  'a calendar that never looks the same': [
    `/events/${YEAR}-01`,
    (url, count) =>
      page(token(count), `/events/${iso(numbersIn(url)[0], numbersIn(url)[1] + 1).slice(0, 7)}`),
    72,
  ],
  'a new session id on every page': [
    '/1',
    (url, count) =>
      page(
        url.pathname,
        range(9).map((n) => `/${n}?s=${token(count)}`),
      ),
    9,
  ],
  'a new session id on every link': [
    '/1',
    (url, count) =>
      page(
        url.pathname,
        range(9).map((n) => `/${n}?k=${token([count, n])}`),
      ),
    90,
  ],
  'counted session ids': [
    '/1',
    (url, count) =>
      page(
        url.pathname,
        range(9).map((n) => `/${n}?sid=${count}`),
      ),
    9,
  ],
  'a path that repeats': ['/loop/', (url) => page(url.pathname, 'a/b/'), 4],
  'one page under every path': ['/loop/', () => page('Home', 'news/', 'shop/', 'help/'), 20],
  'a return address that nests': [
    '/login',
    (url) => page(url.href, `/login?next=${encodeURIComponent(url.pathname + url.search)}`),
    5,
  ],
  'pages past the end of a list': [
    '/list?page=1',
    (url) => page(`Page ${numbersIn(url)}: no results`, `?page=${numbersIn(url)[0] + 1}`),
    4,
  ],
  'filters in the query': [
    '/shop',
    (url) =>
      page(
        url.search,
        FILTERS.flatMap((name) =>
          range(8).map(
            (value) => `?${new URLSearchParams({ ...Object.fromEntries(url.searchParams), [name]: value })}`,
          ),
        ),
      ),
    41,
  ],
  'one filter with many values': [
    '/shop?',
    (url) =>
      page(
        url.search,
        range(12).map((tag) => `${url.search || '?'}&tag=${tag}`),
      ),
    30,
  ],
  'filters in the path': [
    '/shop/',
    (url) =>
      page(
        url.pathname,
        [...'abcdefgh'].map((name) => `by-${name}/`).filter((name) => !url.pathname.includes(name)),
      ),
    65,
  ],
};

describe.each(Object.entries(ENDLESS))('%s', (_, [start, render, most]) => {
  test('comes to an end', () => {
    const fetched = crawl(start, render);
    expect(fetched.length).toBeGreaterThan(1);
    expect(fetched.length).toBeLessThanOrEqual(most);
  });
});

test('a calendar waits until the deepest real page is done', () => {
  const [start, render] = ENDLESS['a calendar in the path'];
  const fetched = crawl('/doc/1', (url) => {
    const [number] = numbersIn(url);
    return url.pathname.startsWith('/doc/')
      ? page(number, start, `/doc/${Math.min(30, number + 1)}`)
      : render(url);
  });
  expect(fetched.indexOf('/doc/30')).toBe(30);
});

const chain = (length, link) => (url) => {
  const number = numbersIn(url).at(-1);
  return page(`Item ${number}`, number < length ? link(number + 1) : []);
};

const HONEST = {
  'numbered products': ['/product/1', chain(5000, (n) => `/product/${n}`), 5000],
  'numbered records': ['/show?id=1', chain(2200, (n) => `/show?id=${n}`), 2200],
  'a long list': ['/list?page=1', chain(300, (n) => `/list?page=${n}`), 300],
  'records with generated ids': [
    '/',
    (url) =>
      page(
        url.search,
        range(50).map((n) => `/view?ref=${token(n)}`),
      ),
    51,
  ],
  'an archive of months, with a gap of years': [
    '/blog/2020/12/',
    (url) => {
      const [year, month, day] = numbersIn(url);
      if (day) return page(`Post of ${url.pathname}`);
      const older =
        year > 2010 || month > 1
          ? `/blog/${iso(year, month - 1)
              .slice(0, 7)
              .replace('-', '/')}/`
          : [];
      return page('Archive', older, year > 2012 && year < 2016 ? [] : ['05/one', '20/two']);
    },
    132 + 96 * 2,
  ],
  'a diary with a page a day': [
    '/diary/2020-01-01',
    (_, count) => page(`Entry ${count}`, count < 800 ? `/diary/${iso(2020, 1, count + 1)}` : []),
    800,
  ],
  'a calendar with events': [
    `/calendar/${YEAR}/01`,
    (url, count) => {
      if (!url.pathname.startsWith('/calendar')) return page(url.pathname);
      const [year, month] = numbersIn(url);
      return page(
        'Events',
        `/event/talk-${count}`,
        year < YEAR + 2 ? `/calendar/${iso(year, month + 1).slice(0, 7)}` : [],
      );
    },
    50,
  ],
  'a hierarchy in the query': [
    '/?lang=en',
    (url) => {
      const name = ['cat', 'sub', 'part'][url.searchParams.size - 1];
      return page(url.search, name ? range(4).map((n) => `${url.search}&${name}=${n}`) : []);
    },
    1 + 4 + 16 + 64,
  ],
  'a numbered tree': ['/n/', (url) => page(url.pathname, numbersIn(url).length < 6 ? ['1/', '2/'] : []), 127],
  'a lettered tree': [
    '/n/',
    (url) => page(url.pathname, url.pathname.length < 9 ? ['a/', 'b/', 'c/'] : []),
    40,
  ],
};

test.each(Object.entries(HONEST))('crawls all of %s', (_, [start, render, total]) => {
  expect(crawl(start, render)).toHaveLength(total);
});
