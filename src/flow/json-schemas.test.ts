import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { jsonSchemas } from './json-schemas.js';
import { STEPS } from './steps/index.js';

const read = (path) => readFileSync(new URL(`../../${path}`, import.meta.url), 'utf8');

test.each(Object.entries(jsonSchemas()))(
  'schemas/%s is up to date (`npm run schemas` writes it)',
  (name, schema) => {
    expect(JSON.parse(read(`schemas/${name}`))).toEqual(schema);
  },
);

test('the flow schema knows every step', () => {
  const published = read('schemas/flow.schema.json');
  expect(STEPS.flatMap(({ types }) => types).filter((type) => !published.includes(`"${type}"`))).toEqual([]);
});
