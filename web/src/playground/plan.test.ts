import { expect, test } from 'vitest';
import { type Draft, NEW_DRAFT } from './draft.js';
import { planOf } from './plan.js';

const url = 'https://example.com';
const plan = (changes: Partial<Draft>) => planOf({ ...NEW_DRAFT, url, ...changes });

test("the screenshot's own request has the page's access options, and nothing that costs or notifies", () => {
  const moreOptions = '{ "session": "shop", /* mine */ "webhook": { "url": "https://example.com/hook" }, }';
  const { screenshot } = Object(plan({ extraction: 'model', prompt: 'The price', moreOptions }));
  expect(screenshot.body).toEqual({
    url,
    session: 'shop',
    formats: ['screenshot'],
    name: 'Playground screenshot',
  });
});

test.each([{ actions: '[{ "type": "click", "selector": "#buy" }]' }, { moreOptions: '{ "actions": [{}] }' }])(
  'actions are sent once: %j',
  (changes) => {
    expect(plan(changes)).not.toHaveProperty('screenshot');
    expect(plan(changes).call.body).toMatchObject({ formats: ['markdown', 'screenshot'] });
  },
);

test('a typed example is a number only where no digit would be lost', () => {
  const values = ['24.5', '007', '4006381333931', '"42"', 'null', ' '];
  const { call } = plan({ mode: 'learn', fieldNames: [...'abcdef'], examples: [{ url, values, json: '' }] });
  expect(call.body).toEqual({
    examples: [{ url, data: { a: 24.5, b: '007', c: '4006381333931', d: '42', e: null } }],
  });
});

test.each<[Partial<Draft>, string]>([
  [{ url: ' ' }, 'Give a URL'],
  [{ actions: '[\n{ "type" "click" }]' }, '“Actions” is not valid JSON: colon expected on line 2.'],
  [{ moreOptions: '[]' }, 'must be a JSON object'],
  [{ mode: 'crawl', maxPages: 'ten' }, '“Most pages” must be a number'],
  [{ extraction: 'model' }, 'a prompt, a JSON Schema or both'],
  [{ mode: 'learn', examples: [{ url, values: [], json: '' }] }, 'at least one value'],
  [{ mode: 'learn', fieldNames: ['a', 'a'], examples: [{ url, values: ['1', '2'], json: '' }] }, 'named “a”'],
])('%j is refused with its cause', (changes, message) => {
  expect(() => plan(changes)).toThrow(message);
});
