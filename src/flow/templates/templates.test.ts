import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Secrets } from '../runtime/secrets.js';
import { fillScript } from './script.js';
import { fillUrl } from './text.js';

const text = fc.string({
  unit: fc.oneof(fc.constantFrom(...'\'"`\\/*{}$&#\n'), fc.string({ unit: 'grapheme', maxLength: 1 })),
});
const check = (property) => fc.assert(fc.property(text, property), { seed: 1 });

test('a value in a script is that value, wherever it stands', () => {
  const script = "/* {{v}} it's */ ['{{v}}', \"{{v}}\", `{{v}}`, {{v}}] // {{v}}";
  check(
    (value) =>
      void expect([...runInNewContext(fillScript(script, () => value))]).toEqual(Array(4).fill(value)),
  );
});

test('a value in a query is one parameter', () => {
  check(
    (value) =>
      void expect([...new URL(fillUrl('http://a.test/?q={{v}}', () => value)).searchParams]).toEqual([
        ['q', value],
      ]),
  );
});

test('a secret is hidden as text, in a URL, in a form and in JSON', () => {
  check((middle) => {
    const secret = `zq${middle}qz`;
    const secrets = new Secrets();
    secrets.add(secret);
    const spellings = [
      secret,
      encodeURIComponent(secret),
      String(new URLSearchParams({ a: secret })),
      JSON.stringify(secret),
    ];
    expect(secrets.hide(spellings).join()).not.toMatch(/zq|qz/);
  });
});

test('names say which variables and parameters are secret', () => {
  const secrets = new Secrets();
  secrets.addNamed({
    account: { userPass: 'first' },
    api_key: 'second',
    passengers: 'three',
    passport: 'fourth',
  });
  expect(secrets.hide('first second three fourth')).toBe('[hidden] [hidden] three fourth');
  expect(secrets.hide('https://u:p@a.test/?keyword=tea&access_token=abc')).toBe(
    'https://a.test/?keyword=tea&access_token=[hidden]',
  );
});
