import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { scrapeCall } from './calls.js';
import { curlOf, typeScriptOf } from './snippets.js';

const ORIGIN = 'http://127.0.0.1:3000';

const awkwardText = fc.string({ unit: fc.constantFrom(...'\'"\\`$(){}!\n\u2028 aé', '__proto__') });
const awkwardOptions = fc.dictionary(awkwardText, fc.oneof(awkwardText, fc.jsonValue({ maxDepth: 3 })));
const calls = fc
  .sample(fc.tuple(awkwardText, awkwardOptions), { seed: 7, numRuns: 200 })
  .map(([url, options]) => scrapeCall(url, options));

test('a shell gives curl the body as it is, and the key from the environment', () => {
  const input = `curl() { printf '%s\\0' "$@"; }\n${curlOf(ORIGIN, calls)}`;
  const args = String(
    execFileSync('sh', { input, env: { PATH: process.env.PATH, GANNET_API_KEY: 'k' } }),
  ).split('\0');
  expect(args.slice(0, 3)).toEqual([`${ORIGIN}/v1/scrape`, '-H', 'x-api-key: k']);
  const bodies = args.filter((_, index) => args[index - 1] === '-d');
  expect(bodies).toEqual(calls.map(({ body }) => JSON.stringify(body, null, 2)));
});

test('the TypeScript calls the client with the same arguments', async () => {
  for (const call of calls) {
    const code = typeScriptOf(ORIGIN, [call]).replace(/^import .*/, '');
    let seen: unknown;
    class Recorder {
      scrape = (url: string, options = {}) => [url, options];
    }
    const run = new Function('GannetClient', 'console', `return (async () => { ${code} })()`);
    await run(Recorder, { log: (page: unknown) => (seen = page) });
    expect(JSON.stringify(seen)).toBe(JSON.stringify(call.script.args));
  }
});
