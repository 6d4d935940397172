// npm run bench -- limits [HEAP_MB] [NAME]
// Tries limits just past their edge, in processes with a capped heap, and lists those that it does not try.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { constantsAt, readRows } from '../test/support/limits.js';
import { TRIALS } from './limits/trials.js';

const [heapMb = '512', only = ''] = process.argv.slice(2);
const RUNNER = fileURLToPath(new URL('limits/runner.ts', import.meta.url));

const chosen = [...TRIALS.entries()].filter(([, { limit }]) => new RegExp(only).test(limit));
// A process's peak memory only rises, so each large trial has one of its own.
const groups = [
  chosen.filter(([, { isLarge }]) => !isLarge),
  ...chosen.filter(([, { isLarge }]) => isLarge).map((one) => [one]),
];

for (const group of groups.filter(({ length }) => length > 0)) {
  const args = [
    ...process.execArgv,
    `--max-old-space-size=${heapMb}`,
    RUNNER,
    ...group.map(([index]) => String(index)),
  ];
  const { status } = spawnSync(process.execPath, args, { stdio: 'inherit', timeout: 600_000 });
  if (status === null) console.log(`FAIL ${group[0]?.[1].limit}, or one after it: the process was ended.`);
  if (status !== 0) process.exitCode = 1;
}

if (!only) {
  const tried = new Set(TRIALS.flatMap(({ limit }) => constantsAt(limit)));
  const listed = [...new Set(readRows().flatMap(({ named }) => named))];
  const others = listed.filter((constant) => !tried.has(constant));
  console.log(
    `\nTried ${listed.length - others.length} of the ${listed.length} constants of docs/limits.md. Not tried here:`,
  );
  for (const file of new Set(others.map((one) => one.file)))
    console.log(`  ${file}: ${others.flatMap((one) => (one.file === file ? one.name : [])).join(', ')}`);
}
