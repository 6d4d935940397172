// How many of a folder's flow files pass `gannet run --check`, and what the others are told.
// Usage: npm run bench -- flow-files DATA_FOLDER. No file is run, and no site is requested.
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { GannetError, readJsonFile } from '../src/core/index.js';
import { parseFlow } from '../src/flow/index.js';

const [data] = process.argv.slice(2);
if (!data) {
  console.error('Usage: npm run bench -- flow-files DATA_FOLDER');
  process.exit(2);
}
const folder = existsSync(join(data, 'flows')) ? join(data, 'flows') : data;
const names = readdirSync(folder).filter((name) => name.endsWith('.json'));
const counts = { files: names.length, valid: 0, refusedWithPlace: 0, refusedWithoutPlace: 0 };

for (const name of names.sort()) {
  try {
    parseFlow(await readJsonFile(join(folder, name)));
    counts.valid++;
  } catch (error) {
    if (!(error instanceof GannetError)) throw error;
    const hasPlace = /line \d+|^\s*(steps\[\d+\]|startUrl|options)|: steps\[\d+\]/m.test(error.message);
    counts[hasPlace ? 'refusedWithPlace' : 'refusedWithoutPlace']++;
    console.log(`${name}: ${error.message}\n`);
  }
}
console.table(counts);
