// npm run bench -- encodings DATA: scores encoding detection on html5lib's cases in DATA/encodings.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { normalizeEncoding } from '@exodus/bytes/encoding.js';
import { detectEncoding } from '../src/content/source/encoding.js';

const [data] = process.argv.slice(2);
if (!data) throw new Error('Usage: npm run bench -- encodings DATA');

const folder = join(data, 'encodings');
const cases = readdirSync(folder).flatMap((file) =>
  [...readFileSync(join(folder, file), 'latin1').matchAll(/#data\n(.*?)\n#encoding\n(\S+)/gs)].map(
    ([, page = '', label = ''], index) => ({
      name: `${file} case ${index + 1}`,
      expected: normalizeEncoding(label),
      found: detectEncoding(Buffer.from(page, 'latin1')).name,
    }),
  ),
);

const misses = cases.filter(({ expected, found }) => expected !== found);
for (const { name, expected, found } of misses) console.log(`${name}: expected ${expected}, found ${found}`);
console.log(`Encodings: ${cases.length - misses.length} of ${cases.length} right.`);
