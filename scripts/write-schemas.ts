// `npm run schemas` writes the JSON Schemas that editors use. A test fails when they are out of date.
import { writeFileSync } from 'node:fs';
import { jsonSchemas } from '../src/flow/json-schemas.js';

for (const [name, schema] of Object.entries(jsonSchemas()))
  writeFileSync(new URL(`../schemas/${name}`, import.meta.url), `${JSON.stringify(schema, null, 2)}\n`);
