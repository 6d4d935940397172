import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ReplySchema } from './reply-schema.js';

const text = { type: 'string' };
const object = (properties: object, rest = {}) => ({ type: 'object', properties, ...rest });
const problemsOf = (schema: Record<string, unknown>, value: unknown) =>
  ReplySchema.of(schema).read(value).problems;

describe('a schema', () => {
  it.each([
    ['$defs', object({ a: { $ref: '#/$defs/x~1y' } }, { $defs: { 'x/y': { type: 'boolean' } } })],
    [
      'draft 7',
      {
        $schema: 'http://json-schema.org/draft-07/schema#',
        $ref: '#/definitions/A',
        definitions: { A: object({ a: { const: true } }) },
      },
    ],
    ['an anchor', object({ a: { $ref: '#flag' } }, { $defs: { b: { $anchor: 'flag', type: 'boolean' } } })],
    ['allOf', { allOf: [object({ b: text }), object({ a: { type: 'boolean' } })] }],
    [
      'oneOf and nullable',
      object({
        a: {
          oneOf: [
            { type: 'boolean', nullable: true },
            { type: 'array', items: text },
          ],
        },
      }),
    ],
    ['fields named like keywords', object({ a: { type: 'boolean' }, id: text, $ref: text, type: text })],
  ])('with %s is understood, and fits strict output', (_, schema) => {
    expect(problemsOf(schema, { a: true })).toEqual([]);
    expect(problemsOf(schema, { a: 7 })).not.toEqual([]);
    expect(ReplySchema.of(schema).strict?.properties).toHaveProperty('a');
  });

  it('may be recursive', () => {
    const tree = ReplySchema.of(object({ name: text, children: { type: 'array', items: { $ref: '#' } } }));
    expect(tree.read({ children: [{ children: [{ name: 'leaf', extra: 1 }] }] })).toEqual({
      value: { children: [{ children: [{ name: 'leaf' }] }] },
      problems: [],
    });
    expect(tree.read({ children: [{ children: [{ name: {} }] }] }).problems).toHaveLength(1);
  });

  it('keeps the keys of a map, and asks for it by prompt', () => {
    const map = ReplySchema.of({ type: 'object', additionalProperties: text });
    expect([map.read({ any: 'key' }).value, map.strict]).toEqual([{ any: 'key' }, undefined]);
  });

  const doubling = Object.fromEntries(
    Array.from({ length: 15 }, (_, n) => [
      n,
      n < 14 ? { anyOf: [0, 1].map(() => ({ $ref: `#/$defs/${n + 1}` })) } : text,
    ]),
  );

  it.each([
    [object({ a: { $ref: 'https://schemas.test/a.json' } }), /only references within/],
    [object({ a: { $ref: '#/$defs/gone' } }), /nothing in the schema/],
    [{ anyOf: [{ $ref: '#' }] }, /leads back to itself/],
    [{ $ref: '#/$defs/0', $defs: doubling }, /over 5000 parts/],
    [object({ a: { type: 'string', pattern: '(' } }), /regular expression/],
    [object({ a: 'string' }), /expected a schema/],
    [object({ a: text }, { required: 'a' }), /must be array/],
    [{ name: 'string' }, /describes no value/],
  ])('that is bad is refused: %#', (schema, message) => {
    expect(() => ReplySchema.of(schema)).toThrow(message);
  });

  it('cannot run away with a pattern', () => {
    const schema = object({
      a: { type: 'string', pattern: '^(a+)+$' },
      b: { type: 'string', pattern: '^b$' },
    });
    expect(problemsOf(schema, { a: `${'a'.repeat(60)}!`, b: 'b' })).toEqual([
      expect.stringContaining('/a must match'),
    ]);
  });

  it('is either taken or refused with a reason, whatever it holds', () => {
    const keyword = fc.constantFrom(
      'type',
      'properties',
      'items',
      'required',
      'anyOf',
      'allOf',
      'enum',
      '$ref',
      'a',
    );
    const leaf = fc.constantFrom<unknown>('object', 'array', 'string', '#', 'a', true, null, 3);
    const { node } = fc.letrec<{ node: Record<string, unknown> }>((tie) => ({
      node: fc.dictionary(
        keyword,
        fc.oneof(
          { maxDepth: 4 },
          leaf,
          tie('node'),
          fc.array(fc.oneof({ maxDepth: 4 }, leaf, tie('node')), { maxLength: 2 }),
        ),
        { maxKeys: 3 },
      ),
    }));
    fc.assert(
      fc.property(node, fc.jsonValue({ maxDepth: 2 }), (schema, value) => {
        try {
          ReplySchema.of(schema).read(value);
        } catch (error) {
          expect(error).toMatchObject({ code: 'invalid_request' });
        }
      }),
      { seed: 7, numRuns: 1000 },
    );
  });
});
