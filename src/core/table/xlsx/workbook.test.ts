import { expect, test } from 'vitest';
import { workbook } from '../../../../test/support/workbook.js';
import { tableOf } from '../../index.js';

const rowsOf = async (file, options?) => (await tableOf(await file, 'a.xlsx', options)).rows;
const shown = async (cell, options?) =>
  (await rowsOf(workbook([{ rows: [['a'], [cell]] }], options)))[0].values.a;

test.each([
  ['Fish & <chips>_x000D_\nto go', 'Fish & <chips>\nto go'],
  [['19.989999999999998', '#,##0.00 "days"'], '19.99'],
  [[603, '0000'], '0603'],
  [[12345678, '00000\\-0000'], '01234-5678'],
  [[0.155, '0.0%'], '15.5%'],
  [['1.2345678901234567E+19'], '1.23456789012346E+19'],
  [[43905, 'dd\\.mm\\.yyyy'], '2020-03-15'],
  [[43905.75, '[$-409]m/d/yy h:mm AM/PM;@'], '2020-03-15T18:00:00'],
  [[0.5, 'h:mm'], '12:00:00'],
  [[99_999_999_999, 'yyyy-mm-dd'], '99999999999'],
  [[-3, '0;[Red]-0'], '-3'],
  [{ xml: 't="b"><v>0</v>' }, 'false'],
  [{ xml: 't="d"><v>2020-03-15T00:00:00.000Z</v>' }, '2020-03-15'],
  [{ xml: 't="inlineStr"><is><r><t>Bold </t></r><r><t>move</t></r></is>' }, 'Bold move'],
  [{ xml: 't="e"><f>1/0</f><v>#DIV/0!</v>' }, '#DIV/0!'],
  [{ xml: '><f>1+1</f><v/>' }, '#N/A'],
])('reads the cell %j as %j', async (cell, text) => expect(await shown(cell)).toBe(text));

test('counts days from 1904 where the workbook does', async () => {
  expect(await shown([42443, 'yyyy-mm-dd'], { from1904: true })).toBe('2020-03-15');
});

test('passes over hidden, empty and cover sheets, and a title', async () => {
  const header = ['Zip', 'Town'];
  const file = workbook([
    { rows: [header, ['99999', 'Old']], isHidden: true },
    { rows: [] },
    { rows: [['Town'], ['Fill in the next sheet']] },
    { rows: [['Addresses'], [], header, ['01234', 'New']] },
  ]);
  expect(await rowsOf(file, { columns: ['zip', 'town'] })).toEqual([
    { line: 4, values: { zip: '01234', town: 'New' } },
  ]);
});

test('takes no room for the empty cells between far ones', async () => {
  const rows =
    '<row r="1"><c r="B1"><v>1</v></c><c r="XFD1" s="0"/></row><row r="1048576"><c r="B1048576"><v>2</v></c></row>';
  expect(await rowsOf(workbook([{ rows }]))).toEqual([{ line: 1048576, values: { 1: '2' } }]);
});

test('refuses a file that is cut off, or larger than it says', async () => {
  const file = await workbook([{ rows: [['a'], ['b']] }]);
  await expect(rowsOf(file.subarray(0, 200))).rejects.toThrow(/cannot be read as an .xlsx/);

  file.writeUInt32LE(10, file.indexOf('PK\x01\x02') + 24);
  await expect(rowsOf(file)).rejects.toThrow(/cannot be read as an .xlsx file \(too many bytes/);
});
