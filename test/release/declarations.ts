// The types that an entry of the package exports, and all that those name, read from what the build emitted.
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

type Declaration = { file: string; name: string; text: string };

const DECLARATION = /^(?:export )?(?:declare )?(?:abstract )?(?:type|interface|class|function|const) (\w+)/;
const LINK = /^(?:import|export) (?:type )?(?:\{([^}]*)\}|\*(?: as (\w+))?) from '(\.[^']*)\.js'/;

const read = new Map<string, string[]>();

/** The compiler starts each top-level statement on a new line, with a letter. */
function statementsOf(file: string) {
  const statements =
    read.get(file) ??
    readFileSync(`${file}.d.ts`, 'utf8')
      .replace(/^\s*\/\*\*.*?\*\/\n/gms, '')
      .split(/\n(?=[a-z])/);
  read.set(file, statements);
  return statements;
}

/** What a file takes from others. `names` has each as it is called there and here, and is absent for `*`. */
function linksOf(file: string) {
  return statementsOf(file).flatMap((statement) => {
    const [, list, namespace, path] = LINK.exec(statement) ?? [];
    const names = list?.split(',').map((one) =>
      one
        .replace(/\btype /, '')
        .trim()
        .split(' as '),
    );
    return path ? [{ from: join(dirname(file), path), names, namespace }] : [];
  });
}

function declarationOf(file: string, name: string): Declaration | undefined {
  const own = statementsOf(file).filter((statement) => DECLARATION.exec(statement)?.[1] === name);
  if (own.length > 0) return { file, name, text: own.join('\n') };
  const [first, member] = name.split('.');
  for (const { from, names, namespace } of linksOf(file)) {
    const isAll = !names && !namespace;
    const there = namespace === first ? member : names?.find((pair) => pair.at(-1) === first)?.[0];
    const found = isAll || there ? declarationOf(from, there ?? name) : undefined;
    if (found) return found;
  }
  return undefined;
}

/** Without private members, the constructors that a user cannot call, and the paths of our files. */
function publicText({ text }: Declaration, canBeMade: boolean) {
  return text
    .replace(/^(?:export )?(?:declare )?/gm, '')
    .replace(/^ {4}(?:#private|private |protected ).*?;\n(?! {5}| {4}\})/gms, '')
    .replace(/^ {4}constructor\(.*?\);\n/gms, (whole) => (canBeMade ? whole : ''))
    .replace(/import\(["'][^)]*\)\./g, '')
    .trim();
}

/** Constants, which are zod schemas, are left out: the snapshot has those as JSON Schema. */
export function declarationsOf(entry: string, values: string[]) {
  const exported = linksOf(entry).flatMap(({ names = [] }) => names.flatMap((pair) => pair.at(-1) || []));
  const found = new Map<string, string>();
  function visit(file: string, name: string) {
    const declaration = declarationOf(file, name);
    if (!declaration) return;
    const key = `${declaration.name} ${declaration.file}`;
    const text = publicText(declaration, values.includes(declaration.name));
    if (found.has(key) || text.startsWith('const ')) return;
    found.set(key, text);
    for (const [mention] of text.matchAll(/\b(?:[a-z]+\.)?[A-Z]\w+/g)) visit(declaration.file, mention);
  }
  for (const name of exported) visit(entry, name);
  const names = exported.sort().map((name) => `export ${values.includes(name) ? '' : 'type '}${name}`);
  return `${[...names, '', ...[...found.values()].sort()].join('\n')}\n`;
}
