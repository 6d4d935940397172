// `npm run bench -- NAME [ARGUMENTS]` runs bench/NAME.bench.ts, which reads its own arguments.
import { readdirSync } from 'node:fs';

const SUFFIX = '.bench.ts';
const names = readdirSync(new URL('.', import.meta.url))
  .filter((file) => file.endsWith(SUFFIX))
  .map((file) => file.slice(0, -SUFFIX.length));

const [name] = process.argv.splice(2, 1);
if (name && names.includes(name)) {
  await import(`./${name}${SUFFIX}`);
} else {
  console.error(
    `Usage: npm run bench -- NAME [ARGUMENTS]\nNames: ${names.join(', ')}\nSee docs/benchmarks.md.`,
  );
  process.exitCode = name ? 2 : 0;
}
