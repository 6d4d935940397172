import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { tempFile } from '../../test/support/scoped.js';
import {
  compilePattern,
  Operation,
  parseInput,
  readJsonFile,
  readTextOrSheet,
  readVariablesFile,
} from './index.js';

describe('an operation', () => {
  test('times out, saying what its part was doing', async () => {
    const work = Operation.run({ timeoutMs: 20 }, (whole) =>
      whole.within(60_000, (part) => {
        part.doing('waiting for .price');
        return part.sleep(60_000);
      }),
    );
    await expect(work).rejects.toMatchObject({
      code: 'timeout',
      message: expect.stringContaining('20 ms while waiting for .price'),
    });
  });

  test('outlives a part that times out, and keeps its warnings', async () => {
    const warnings = await Operation.run({}, async (whole) => {
      const part = whole.within(1, (operation) => {
        operation.warn('slow', 'It is slow.');
        return operation.sleep(60_000);
      });
      await expect(part).rejects.toMatchObject({ code: 'timeout' });
      await whole.sleep(1);
      return whole.warnings;
    });
    expect(warnings).toEqual([{ code: 'slow', message: 'It is slow.' }]);
  });

  test("is cancelled by the caller's signal", async () => {
    const work = Operation.run({ signal: AbortSignal.abort() }, (operation) => operation.sleep(60_000));
    await expect(work).rejects.toMatchObject({ code: 'cancelled' });
  });
});

describe('checking input', () => {
  const step = z.discriminatedUnion('type', [
    z.strictObject({ type: z.literal('click'), selector: z.string() }),
    z.strictObject({ type: z.literal('wait') }),
  ]);
  const schema = z.strictObject({
    timeoutMs: z.int().optional(),
    steps: z.array(z.union([z.string(), step])).optional(),
  });

  test.each([
    [{ timeout: 1 }, 'unknown key "timeout". Did you mean "timeoutMs"?'],
    [{ colour: 1, size: 2 }, 'unknown key "colour". unknown key "size". Use one of: timeoutMs, steps.'],
    [{ timeoutMs: 'hunter2' }, 'timeoutMs: expected a number, not a string.'],
    [{ steps: [{ type: 'clik' }] }, 'steps[0].type: unknown value "clik". Did you mean "click"?'],
    [{ steps: ['a', { type: 'click' }] }, 'steps[1].selector: missing. Give a string.'],
    [{ steps: [3] }, 'steps[0]: expected a string or an object.'],
    [JSON.parse(`${'['.repeat(500)}${']'.repeat(500)}`), 'nested more than 100 levels'],
  ])('explains fault %#', (input, message) => {
    expect(() => parseInput(schema, input, 'options')).toThrow(message);
  });
});

describe("a user's pattern", () => {
  test('matches as JavaScript does', () => {
    expect(compilePattern('(\\d+)(x)?', 'i').matchAll('1X 22')).toEqual([
      ['1X', '1', 'X'],
      ['22', '22', undefined],
    ]);
    expect(compilePattern('(?<=\\$)\\d+').match('a $12')).toEqual(['12']);
    expect(compilePattern('1\\s€').test('1\u00a0€')).toBe(true);
  });

  test('cannot run away', () => {
    const text = `${'a'.repeat(100)}!`;
    expect(compilePattern('^(a+)+$').test(text)).toBe(false);
    expect(() => compilePattern('^(?=a)(a+)+$').test(text)).toThrow(/nested repetition/);
  });
});

describe("a user's file", () => {
  const text = 'café – 5 €\r\nend';
  test.each([
    ['UTF-8 with a mark', Buffer.from(`\uFEFF${text}`)],
    ['UTF-16', Buffer.from(`\uFEFF${text}`, 'utf16le')],
    ['UTF-16 with no mark', Buffer.from(text, 'utf16le').swap16()],
    ['windows-1252', Buffer.from('caf\xe9 \x96 5 \x80\rend', 'latin1')],
  ])('reads in %s', async (_, bytes) => {
    expect(await readTextOrSheet(tempFile('a.txt', bytes))).toBe('café – 5 €\nend');
  });

  test('in a code page that cannot be told is refused, not misread', async () => {
    const cp1251 = Buffer.from('{\n"city": "\xcc\xee\xf1\xea\xe2\xe0"}', 'latin1');
    await expect(readJsonFile(tempFile('a.json', cp1251))).rejects.toThrow(/line 2: .* Save it as UTF-8/);
  });

  test.each([
    ['in a code fence', '```json\n[{"a": 1}, {"a": 2}]\n```\n'],
    ['indented with no-break spaces', '[\n\u00a0\u00a0{"a": 1}, {"a": 2}]'],
    ['as JSON Lines', '{"a": 1}\r\n\r\n{"a": 2}\r\n'],
  ])('may be JSON %s', async (_, content) => {
    expect(await readJsonFile(tempFile('a.json', content))).toEqual([{ a: 1 }, { a: 2 }]);
  });

  test.each([
    ['{"//": "", "//": "",\n"a": 1, "a": 2}', /line 2, column 9: this name stands twice/],
    ['{"zip": 01234}', /cannot start with 0/],
    ['zip: 1234', /If it is YAML/],
    ['PK\x03\x04', /is a workbook/],
  ])('that holds %j is refused with the cause', (content, message) =>
    expect(readJsonFile(tempFile('a.json', content))).rejects.toThrow(message),
  );

  test('of variables keeps every digit, and inherits nothing', async () => {
    const file = tempFile('a.json', '{"iban": 12345678901234567890, "rate": 1.5, "__proto__": {"a": 1}}');
    const variables = await readVariablesFile(file);
    expect(variables).toMatchObject({ iban: '12345678901234567890', rate: 1.5 });
    expect(variables.a).toBeUndefined();
  });

  test('may be JSON with comments and trailing commas, and a fault is placed', async () => {
    expect(await readJsonFile(tempFile('a.json', '{ // why\n"a": [1,], }'))).toEqual({ a: [1] });
    await expect(readJsonFile(tempFile('a.json', '{\n"a": 1\n"b": 2}'))).rejects.toThrow(
      /line 3, column 1: expected a comma/,
    );
  });
});
