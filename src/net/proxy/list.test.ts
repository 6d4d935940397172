import fc from 'fast-check';
import { expect, test } from 'vitest';
import { tempFile } from '../../../test/support/scoped.js';
import { GannetError, silentLogger } from '../../core/index.js';
import { HttpClient } from '../http-client.js';
import { parseProxy } from './address.js';
import { Source } from './source.js';

const ADA = { protocol: 'http', host: 'gate.example', port: 8080, username: 'ada', password: 'secret' };

const read = (content: unknown) =>
  new Source({ type: 'file', path: tempFile('list.txt', content) }, new HttpClient(), silentLogger).entries();

test.each([
  'http://ada:secret@gate.example:8080',
  'gate.example:8080:ada:secret',
  'ada:secret@gate.example:8080',
  'gate.example:8080@ada:secret',
  'ada:secret:gate.example:8080',
  'HTTP://Gate.Example:8080:ada:secret',
  'gate.example 8080 ada secret',
  'gate.example\t8080\tada\tsecret',
  'My proxies\n\n# paid\n  gate.example:8080:ada:secret  # until May\r\n',
  'ip:port:user:pass\ngate.example:8080:ada:secret',
  'Password;Proxy Address;Port;Username\nsecret;gate.example;8080;ada',
  '[{"ip": "gate.example", "port": "8080", "username": "ada", "password": "secret"}] // one',
  '{"proxies": [{"server": "gate.example:8080", "user": "ada", "pass": "secret"}]}',
  '```json\n["gate.example:8080:ada:secret"]\n```\n',
  Buffer.from('\uFEFFgate.example:8080:ada:secret', 'utf16le'),
])('reads %j', async (content) => {
  expect((await read(content)).map(({ address }) => address)).toEqual([ADA]);
});

test("keeps a list's facts, and prefers plain http among several protocols", async () => {
  const entry = {
    ip: '2001:db8::1',
    port: 80,
    protocols: ['https', 'http'],
    country: 'FR',
    latency: 7.4,
    other: 1,
  };
  expect(await read([entry])).toMatchObject([
    {
      address: { protocol: 'http', host: '2001:db8::1' },
      protocols: ['http', 'https'],
      facts: { latency: 7.4 },
    },
  ]);
});

test.each([
  ['a.example:80\nb.example:99999:ada:secret', /line 2: a proxy's port/],
  ['a.example:80\nada:secret', /line 2: write a proxy as/],
  ['b.example\na.example:80', /line 1: write a proxy as/],
  ['[{"port": 80, "password": "secret"}]', /entry 1: it has no "ip"/],
  [Buffer.from('[{"ip": "a.example:80", "city": "\xcc\xee\xf1\xea\xe2\xe0"}]', 'latin1'), /Save it as UTF-8/],
  ['# nothing', /holds no proxy/],
])('refuses %j without quoting it', async (content, message) => {
  const error = await read(content).catch((thrown) => thrown);
  expect(error.message).toMatch(message);
  expect(error.message).not.toContain('secret');
});

test('any password survives a URL', () => {
  fc.assert(
    fc.property(fc.string({ minLength: 1, unit: 'grapheme' }), (password) => {
      expect(parseProxy(`http://ada:${encodeURIComponent(password)}@gate.example:8080`)).toEqual({
        ...ADA,
        password,
      });
    }),
    { seed: 1 },
  );
});

test('any text is a proxy or an invalid request', () => {
  const piece = fc.constantFrom('http://', ':', '@', '[', ']', '::1', 'a.b', '80', '%', '/', ' ');
  fc.assert(
    fc.property(fc.array(piece), (pieces) => {
      try {
        expect(parseProxy(pieces.join('')).port).toBeGreaterThan(0);
      } catch (error) {
        expect(error).toBeInstanceOf(GannetError);
      }
    }),
    { seed: 1 },
  );
});
