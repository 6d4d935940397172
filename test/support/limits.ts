// The limits, as docs/limits.md states them and as the code has them.
import { readdirSync, readFileSync } from 'node:fs';
import { join, sep } from 'node:path';
import { runInNewContext } from 'node:vm';

const ROOT = join(import.meta.dirname, '../..');

const UNITS: Record<string, number> = {
  ms: 1,
  s: 1000,
  minute: 60_000,
  hour: 3_600_000,
  day: 86_400_000,
  kB: 1e3,
  MB: 1e6,
  KiB: 2 ** 10,
  MiB: 2 ** 20,
};
const QUANTITY = new RegExp(`(\\d[\\d,]*(?:\\.\\d+)?)(?: (${Object.keys(UNITS).join('|')})s?\\b)?`, 'g');

type Constant = { file: string; name: string; expression: string };

/** Read from the source, since many are private to their file. */
export const constants: Constant[] = ['src', 'web/src']
  .flatMap((top) => readdirSync(join(ROOT, top), { recursive: true }).map((file) => `${top}/${file}`))
  .map((file) => file.replaceAll(sep, '/'))
  .filter((file) => /(?<!\.test)\.tsx?$/.test(file))
  .flatMap((file) =>
    [...readFileSync(join(ROOT, file), 'utf8').matchAll(/^(?:export )?const ([A-Z_]+) = (.+);$/gm)].map(
      ([, name = '', expression = '']) => ({ file, name, expression }),
    ),
  );

/** The constants of that name that lie nearest to the top of the folder. */
export function constantsAt(path: string): Constant[] {
  const [, folder = '', name] = /^(.*)\/(\w+)$/.exec(path.startsWith('web/') ? path : `src/${path}`) ?? [];
  const named = constants.filter((one) => one.name === name && one.file.startsWith(`${folder}/`));
  const depthOf = ({ file }: Constant) => file.split('/').length;
  return named.filter((one) => depthOf(one) === Math.min(...named.map(depthOf)));
}

export function valuesOf({ file, name, expression }: Constant): number[] {
  const numeric = expression.replace(/\b[A-Z][A-Z_]+\b/g, (other) =>
    constants
      .filter((one) => one.file === file && one.name === other)
      .flatMap(valuesOf)
      .join(),
  );
  const value = runInNewContext(`(${numeric})`);
  if (typeof value !== 'number') return Object.values(value);
  return [name.endsWith('_MB') ? value * 2 ** 20 : value];
}

/** Each row of the page: the figures that it states, and the constants that it names. */
export function readRows(): { what?: string; stated: number[]; named: Constant[] }[] {
  const lines = readFileSync(join(ROOT, 'docs/limits.md'), 'utf8').split('\n');
  let folder = '';
  return lines.flatMap((line) => {
    const [, what, limit = '', , code = ''] = line.split('|').map((cell) => cell.trim());
    const names = [...code.matchAll(/`(.+?)`/g)].map(([, name = '']) => name);
    if (limit === 'Limit') folder = names[0] ?? '';
    if (/^(?:Limit|-*)$/.test(limit)) return [];
    const stated = [...limit.replace(/`.+?`/g, '').matchAll(QUANTITY)].map(
      ([, digits = '', unit = '']) => Number(digits.replaceAll(',', '')) * (UNITS[unit] ?? 1),
    );
    const paths = names.map((name) => (name.includes('/') ? name : `${folder}/${name}`));
    return [{ what, stated, named: paths.flatMap(constantsAt) }];
  });
}
