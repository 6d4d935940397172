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

test.each([
  ['schemas/flow.schema.json', '"'],
  ['docs/flows.md', '`'],
])('%s knows every step', (path, quote) => {
  const types = STEPS.flatMap((step) => step.types);
  expect(types.filter((type) => !read(path).includes(quote + type + quote))).toEqual([]);
});
