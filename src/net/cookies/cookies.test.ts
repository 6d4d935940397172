import fc from 'fast-check';
import { expect, test } from 'vitest';
import { GannetError } from '../../core/index.js';
import { CookieJar, giveCookies, readCookies } from '../index.js';

const SID = {
  name: 'sid',
  value: 'a=b',
  domain: '.example.com',
  path: '/',
  expires: 4102444800,
  httpOnly: true,
  secure: true,
  sameSite: 'Lax',
};
const ROW = 'sid\ta=b\t.example.com\t/\t2100-01-01T00:00:00.000Z\t6\t✓\t✓\tLax\t\t\tMedium';

test.each(
  Object.entries({
    'cookies.txt':
      '# Netscape HTTP Cookie File\r\n\r\n#HttpOnly_.example.com\tTRUE\t/\tTRUE\t4102444800\tsid\ta=b\r\n',
    'cookies.txt with spaces': '#HttpOnly_example.com  TRUE  /  TRUE  4102444800  sid  a=b',
    'cookies.txt from a spreadsheet':
      '"#HttpOnly_.example.com"\t"TRUE"\t"/"\t"TRUE"\t"4.1024448E+09"\t"sid"\t"a=b"',
    "Chrome's table": ROW,
    'a table with titles': `My cookies\nName\tValue\tDomain\tPath\tExpires / Max-Age\tSize\tHttpOnly\tSecure\n\n${ROW}\n`,
    "Firefox's table": 'sid\ta=b\t.example.com\t/\tFri, 01 Jan 2100 00:00:00 GMT\t6\ttrue\ttrue\tLax',
    CSV: 'domain;name;value;secure;httponly;expires\n.example.com;sid;"a=b";TRUE;TRUE;4102444800000',
    'Set-Cookie':
      'Set-Cookie: sid=a=b; Domain=example.com; Expires=Fri, 01 Jan 2100 00:00:00 GMT; Secure; HttpOnly',
    "an extension's JSON": JSON.stringify([
      {
        ...SID,
        domain: 'example.com',
        hostOnly: false,
        expires: undefined,
        expirationDate: 4102444800.5,
        sameSite: 'unspecified',
      },
    ]),
    'a storage state': { cookies: [SID], origins: [] },
    'one cookie': SID,
  }),
)('reads %s', (_, input) => {
  expect(readCookies(input).cookies).toEqual([SID]);
});

test.each([
  'a=1; b="x y"',
  'Cookie: a=1;b="x y";',
  'a=1\nb="x y"\n',
  'GET / HTTP/1.1\nHost: example.com\ncookie: a=1; b="x y"\nAccept: */*',
  { a: 1, b: '"x y"' },
])('reads the pairs of %j', (input) => {
  const jar = new CookieJar();
  giveCookies(jar, input, new URL('https://example.com/a/b'));
  expect(jar.headerFor(new URL('https://example.com/'))).toBe('a=1; b="x y"');
});

test('cookies with no domain go to their own host alone, and give way to what the site sets', () => {
  const jar = new CookieJar();
  const sentTo = (url) => jar.headerFor(new URL(url));
  giveCookies(jar, 'sid=old', new URL('https://example.com/'));
  expect(sentTo('https://www.example.com/')).toBe('sid=old');
  expect(['https://cdn.example.com', 'https://example.org', 'http://example.com'].map(sentTo)).toEqual([
    '',
    '',
    '',
  ]);
  jar.receive(new URL('https://www.example.com/'), ['sid=new; Domain=example.com; Path=/']);
  giveCookies(jar, 'sid=old', new URL('https://example.com/next'));
  expect(sentTo('https://www.example.com/')).toBe('sid=new');
});

test('warns of cookies that will not be sent', () => {
  const codesFor = (cookie, url) =>
    giveCookies(new CookieJar(), [cookie], new URL(url)).map(({ code }) => code);
  expect(codesFor(SID, 'https://notexample.com')).toEqual(['cookies_unused']);
  expect(codesFor({ ...SID, expires: 1000 }, 'https://example.com')).toEqual(['cookies_expired']);
});

test.each([
  ['', /no cookie/],
  ['hunter2', /line 1: these are no cookies/],
  ['example.com\tFALSE\t/\tFALSE\t0\ta\t1\nexample.com\thunter2', /line 2: .*seven fields/],
  ['[{"name": "a", "value": "hunter2"', /line 1, column/],
  [[{ name: 'a', value: 'hunter2\r\nHost: b' }], /cookie 1: .*line break/],
  ['name,value,domain\na,hunter2,example.com\nTotal,,', /line 3: the row is no cookie/],
  [[{ value: 'hunter2' }], /needs a "name"/],
])('refuses %j without quoting it', (input, message) => {
  expect(() => readCookies(input)).toThrow(message);
  expect(() => readCookies(input)).not.toThrow(/hunter2/);
});

test('any text gives cookies that fit in a header, or a clear error', () => {
  const piece = fc.constantFrom(
    'a',
    '=',
    ';',
    '\t',
    '\n',
    ' ',
    '"',
    'TRUE',
    '/',
    '.x.com',
    'name',
    'value',
    ',',
    '0',
    '€',
  );
  const fits = (text) => {
    const jar = new CookieJar();
    try {
      giveCookies(jar, text, new URL('https://x.com'));
    } catch (error) {
      return error instanceof GannetError;
    }
    return /^[\x20-\xff]*$/.test(jar.headerFor(new URL('https://x.com')));
  };
  fc.assert(fc.property(fc.string({ unit: piece, maxLength: 30 }), fits), { seed: 1, numRuns: 500 });
});
