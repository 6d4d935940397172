import fc from 'fast-check';
import { expect, test } from 'vitest';
import { tempFile } from '../../../test/support/scoped.js';
import { readTable } from '../index.js';

const read = (content, name = 'rows.csv', options?) => readTable(tempFile(name, content), options);
const valuesOf = async (...args) => (await read(...args)).rows.map(({ values }) => values);

const PEOPLE = [
  { name: 'Zoë, Jr', zip: '01234' },
  { name: 'Bo', zip: '' },
];

test.each([
  ['commas', 'name,zip\n"Zoë, Jr",01234\nBo,\n'],
  ['semicolons', 'name;zip\r\nZoë, Jr;01234\r\nBo\r\n'],
  ['tabs in UTF-16', Buffer.from('\uFEFFname\tzip\r\nZoë, Jr\t01234\r\nBo\t', 'utf16le')],
  ['bars in windows-1252', Buffer.from('name | zip\rZoë, Jr | 01234\rBo |', 'latin1')],
  ['a declared separator', 'sep=:\nname:zip\nZoë, Jr:01234\nBo:'],
  ['a title, blank rows and an empty column', 'Our people;;\n;;\nname;zip;\n\nZoë, Jr;01234;\n;;\nBo;;'],
  ['a repeated header', 'name,zip\n"Zoë, Jr",01234\nname,zip\nBo,'],
  ['JSON', '[{"name": "Zoë, Jr", "zip": "01234"}, {"name": "Bo", "zip": null},]'],
  ['codes kept as formulas', 'name,zip\n"Zoë, Jr","=""01234"""\nBo,\n\x1a'],
  ['Markdown', '| name | zip |\n| --- | ---: |\n| Zoë, Jr | 01234 |\n| Bo | |'],
  ['JSON after a comment', '// Ours\n[ /* all */ {"name": "Zoë, Jr", "zip": "01234"}, {"name": "Bo"}]'],
  ['JSON in a wrapper', { total: 2, rows: PEOPLE }],
  ['JSON rows', [['name', 'zip'], ['Zoë, Jr', '01234'], ['Bo']]],
  ['JSON Lines', '{"name": "Zoë, Jr", "zip": "01234"}\n\n{"name": "Bo"}\n'],
])('reads %s', async (_, content) => expect(await valuesOf(content)).toEqual(PEOPLE));

test('gives the line on which each row starts', async () => {
  const linesOf = async (content) => (await read(content)).rows.map(({ line }) => line);
  expect(await linesOf('sep=,\na,b\n\n"two\r\nlines",1\nx,2')).toEqual([4, 6]);
  expect(await linesOf('[\n{"a":\n1},\n\n{"a": 2}]')).toEqual([2, 5]);
});

test('finds the wanted columns in any letter case, below any title', async () => {
  const table = await read('Export of,May\nFIRST_NAME,Notes,Notes\nAl,a,b', 'a.csv', {
    columns: ['firstName'],
  });
  expect(table.columns).toEqual(['firstName', 'Notes', 'Notes 2']);
});

test('keeps one column whole, with its commas and quotes', async () => {
  const texts = ['Good, but slow', 'Fine', 'A 12" pizza'];
  expect(await valuesOf(`text\n${texts.join('\n')}`)).toEqual(texts.map((text) => ({ text })));
  expect(await valuesOf('text\nGood, but slow\nBad, and dear', 'a.csv', { columns: ['text'] })).toHaveLength(
    2,
  );
});

test('keeps every digit of a JSON number', async () => {
  expect(await valuesOf('{"id": 12345678901234567890, "tags": ["a"]}')).toEqual([
    { id: '12345678901234567890', tags: '["a"]' },
  ]);
});

test('reads back whatever was written with quotes', async () => {
  const cell = fc.string({ unit: fc.constantFrom(...'ab0 ,;|\t"\né') }).map((text) => `x${text}`);
  const roundTrip = async (rows, separator) => {
    const quote = (cells) => cells.map((text) => `"${text.replaceAll('"', '""')}"`).join(separator);
    const values = await valuesOf([['a', 'b'], ...rows].map(quote).join('\n'));
    expect(values).toEqual(rows.map(([a, b]) => ({ a, b })));
  };
  const rows = fc.array(fc.tuple(cell, cell), { maxLength: 5 });
  await fc.assert(fc.asyncProperty(rows, fc.constantFrom(...',;|\t'), roundTrip), { seed: 1, numRuns: 60 });
});

test.each([
  ['a.csv', ' \n', /is empty/],
  ['a.csv', 'a,b\n1,2\n"3,4\n5,6', /line 3: a quote is not closed/],
  ['a.csv', 'a,b\n1,2\n3,4,5', /line 3: it has 3 values/],
  ['a.json', '[\n{"a": 1}\n{"a": 2}]', /line 3, column 1: expected a comma/],
  ['a.jsonl', '{"a": 1}\n{"a": ', /line 2: column \d+: expected a value/],
  ['a.csv', Buffer.from('name\n\xc1\xe5\xeb\xe8', 'latin1'), /line 2: its letters .* UTF-8/],
  ['a.xls', '<html><table>', /is HTML or XML. Save it as .xlsx or CSV/],
  ['a.txt', '{\\rtf1 a,b}', /is rich text/],
  ['a.csv', 'a,b\n1,2\0', /line 2: a NUL byte/],
  ['a.xls', Buffer.from('d0cf11e0a1b11ae1', 'hex'), /Save it as .xlsx or CSV/],
])('names the fault in %s: %j', (name, content, message) =>
  expect(read(content, name)).rejects.toThrow(message),
);

test.each([
  ['lines', '\n'.repeat(2_000_001)],
  ['columns', 'a,'.repeat(16_384)],
  ['cells', `sep=,\n${'a,'.repeat(5000)}a\n${'1\n'.repeat(1000)}`],
])('refuses a table with too many %s', (what, content) =>
  expect(read(content)).rejects.toThrow(new RegExp(`limit of \\d+ ${what}`)),
);
