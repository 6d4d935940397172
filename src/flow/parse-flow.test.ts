import fc from 'fast-check';
import { expect, test } from 'vitest';
import { GannetError } from '../core/index.js';
import { obstaclesOf, parseFlow } from './index.js';
import { STEPS } from './steps/index.js';

const flowOf = (steps, more = {}) => ({ startUrl: 'https://shop.test/', steps, ...more });
const extract = (field) => ({ type: 'extract', fields: { price: field } });

test.each([
  [{ type: 'clik', selector: 'a' }, 'steps[0].type: unknown value "clik". Did you mean "click"?'],
  [{ type: 'click', selecter: 'a' }, 'unknown key "selecter". Did you mean "selector"?'],
  [{ type: 'click' }, 'steps[0]: give the "selector"'],
  [{ type: 'click', selector: 'a', options: {} }, 'a step has no "options"'],
  [{ type: 'click', selector: 'a[href="x"' }, 'steps[0].selector: "a[href="x"" has a [ that is never closed'],
  [
    { type: 'condition', condition: 'a', thenSteps: [{ type: 'wait' }] },
    'steps[0].thenSteps[0]: give what to wait for',
  ],
  [
    { type: 'input', selector: 'a', value: '{{usr.name}}' },
    'steps[0].value: {{usr.name}} has no value. Add it to the variables. Did you mean "user.name"?',
  ],
  [{ type: 'input', selector: 'a', value: '{{index}}' }, '{{index}} has no value'],
  [{ type: 'input', selector: 'a', value: '{{Date.now()}}' }, 'is an expression'],
  [{ type: 'gotoStep', step: 2 }, 'steps[0].step: there is no step 2'],
  [{ type: 'mousemove', action: 'drag', mouseTarget: { x: 1, y: 1 } }, '"endPoint"'],
  [{ type: 'assert', selector: 'a', assertionType: 'containsText' }, '"expectedValue"'],
  [{ type: 'extract', fields: [{ name: 'a' }] }, 'steps[0].fields: write fields as an object'],
  [extract({ type: 'regex', pattern: '(' }), 'steps[0].fields.price.pattern'],
  [extract({ selector: 'a', fields: { net: 'b[' } }), 'steps[0].fields.price.fields.net.selector'],
])('refuses %j', (step, message) => {
  expect(() => parseFlow(flowOf([step]), { user: { name: 'Ada' } })).toThrow(message);
});

test.each([
  [[], 'this is only a list'],
  [{ steps: [] }, 'startUrl: missing'],
  [flowOf([], { startUrl: 'ftp://shop.test' }), 'startUrl: "ftp://shop.test" is not an http'],
  [flowOf([], { startUrl: '{{site}}' }), 'startUrl: {{site}} has no value'],
])('refuses the file %j', (file, message) => {
  expect(() => parseFlow(file)).toThrow(message);
});

test('knows the names that steps and loops give', () => {
  const steps = [
    { type: 'extract', name: 'rows', selector: "text=Don't (stop" },
    {
      type: 'forEachElement',
      selector: 'a',
      elementSteps: [{ type: 'input', selector: 'b', value: '{{rows.0}} {{ index }} {{own}}' }],
    },
  ];
  expect(parseFlow(flowOf(steps, { variables: { own: 1, other: 1 } }), { other: 2 }).variables).toEqual({
    own: 1,
    other: 2,
  });
});

test('says what would stop a valid flow here', async () => {
  const steps = [{ type: 'solveCaptcha' }, { type: 'uploadFile', selector: 'input', filePath: 'absent.txt' }];
  const obstacles = await obstaclesOf(parseFlow(flowOf(steps, { options: { useSession: false } })), {});
  expect(obstacles.map(({ message }) => message)).toEqual([
    expect.stringContaining('steps[1].filePath: There is no file'),
  ]);
});

test('any input is a flow or an invalid request', () => {
  const key = fc.constantFrom('selector', 'value', 'fields', 'steps', 'name', 'url', 'target', 'source');
  const step = fc
    .tuple(
      fc.constantFrom(...STEPS.flatMap(({ types }) => types)),
      fc.dictionary(key, fc.oneof(fc.string(), fc.jsonValue()), { maxKeys: 2 }),
    )
    .map(([type, rest]) => ({ type, ...rest }));
  fc.assert(
    fc.property(step, (one) => {
      try {
        return parseFlow(flowOf([one])).steps.length === 1;
      } catch (error) {
        return error instanceof GannetError && error.code === 'invalid_request';
      }
    }),
    { seed: 1, numRuns: 500 },
  );
});
