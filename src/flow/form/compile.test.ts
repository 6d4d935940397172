// biome-ignore-all lint/suspicious/noTemplateCurlyInString: form instructions spell their placeholder so.
import { expect, test } from 'vitest';
import { compileForm, isFormInstructions } from './index.js';

const form = (step = {}, more = {}) => ({
  url: 'https://example.com/form',
  steps: [
    { name: 'one', wait_for: 'form', timeout_ms: 1000, fields: [], next_action: { type: 'noop' }, ...step },
  ],
  final_page: { wait_for: '.done', timeout_ms: 1000 },
  ...more,
});
const withField = (type, more = {}) => form({ fields: [{ type, selector: '#x', data_key: 'x', ...more }] });
const compiled = (instructions, data) => compileForm(instructions, data).steps[0].steps;

test('tells form instructions from a flow, even faulty ones', () => {
  expect([form(), { steps: [{ name: 'a', wait_for: 'b' }] }].map(isFormInstructions)).toEqual([true, true]);
  expect([{ startUrl: 'x', steps: [{ type: 'click' }] }, [], null].some(isFormInstructions)).toBe(false);
});

test.each([
  [withField('chekbox'), 'steps[0].fields[0].type: unknown value "chekbox". Did you mean "checkbox"?'],
  [withField('text', { datakey: 'x' }), 'unknown key "datakey". Did you mean "data_key"?'],
  [withField('text', { selector: "input[name='a'" }), 'has a [ that is never closed'],
  [withField('combobox'), 'steps[0].fields[0].type_config: missing'],
  [withField('date', { type_config: { format: 'TT.MM.JJJJ' } }), 'type_config.format: not a date format'],
  [withField('click_only', { selector: 'text=${value}', data_key: null }), 'has no data_key'],
  [
    form({ next_action: { type: 'clik', selector: 'a' } }),
    'steps[0].next_action.type: unknown value "clik". Did you mean "click"?',
  ],
  [form({ restart_crawl: true }), 'steps[0].max_restarts: missing'],
  [form({}, { final_page: { wait_for: 'a', wait_for_data_key: 'b' } }), 'final_page: give either'],
  [form({}, { steps: [...form().steps, ...form().steps] }), 'steps[1].name: "one" already names steps[0]'],
  [
    form({}, { data_extraction: { fields: { a: { selector: 'a', regex: '(' } } } }),
    'data_extraction.fields.a.regex',
  ],
  [
    form(
      {},
      {
        data_extraction: {
          fields: { tiers: { selector: 'a', multiple: true } },
          nested_fields: { n: { output_format: 'object_list', fields: { a: 'tier' } } },
        },
      },
    ),
    'data_extraction.nested_fields.n: "tier" is not an extracted list. Did you mean "tiers"?',
  ],
])('names the place and the remedy of fault %#', (instructions, message) => {
  expect(() => compileForm(instructions)).toThrow(message);
});

test.each([
  ['text', { X: 'a' }, 'the data has no "x". Did you mean "X"?'],
  ['text', { x: { a: 1 } }, 'expected text or a number'],
  ['checkbox', { x: 'perhaps' }, 'expected true or false'],
  ['date', { x: '03/04/2020' }, 'is ambiguous'],
  ['slider', { x: '1,200' }, 'is ambiguous'],
  ['slider', { x: 'high' }, 'expected a number'],
])('refuses for a %s field the data %j', (type, data, message) => {
  expect(() => compileForm(withField(type), data)).toThrow(message);
});

test('needs no data for a branch that is not taken, or for an optional field', () => {
  const branch = {
    type: 'conditional',
    condition: { type: 'data_equals', key: 'two', value: true },
    actions: withField('text').steps[0].fields,
  };
  expect(compiled(form({ fields: [branch] }), { two: 'FALSE' })).toEqual([]);
  expect(() => compiled(form({ fields: [branch] }), { two: 'TRUE' })).toThrow(
    'steps[0].fields[0].actions[0].data_key',
  );
  expect(compiled(withField('text', { optional: true }), {})).toMatchObject([{ code: 'data_missing' }]);
});

test("reads a spreadsheet's words for true and false", () => {
  const checked = (x) => compiled(withField('checkbox'), { x })[0].entry.checked;
  expect(['TRUE', 'yes', '1', 'x', 'WAHR', 1].every(checked)).toBe(true);
  expect(['FALSE', 'No', '0', 'nein', 0].some(checked)).toBe(false);
});

test('refuses a captcha or a profiler that names what is not there', () => {
  const profiler = { sites: [{ url: 'https://example.com' }], visit_count: 2 };
  expect(() => compileForm(form({}, { profiler }))).toThrow('profiler.visit_count');
  expect(() => compileForm(form({}, { captcha: { step: 'absent' } }))).toThrow('captcha.step');
});
