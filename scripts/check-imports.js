// Enforces the import rules of docs/architecture.md on src/ and web/.
import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';

/** A part may import only the parts listed before it. Parts on one line do not import each other. */
const LAYERS = [
  ['core'],
  ['content'],
  ['net'],
  ['model'],
  ['extract'],
  ['browser'],
  ['challenge'],
  ['flow'],
  ['scrape'],
  ['crawl'],
  ['agent'],
  ['store'],
  ['jobs'],
  ['access'],
  ['reviews'],
  ['options.ts'],
  ['parts.ts'],
  ['gannet.ts'],
  ['index.ts'],
  ['client'],
  ['demo', 'mcp'],
  ['server'],
  ['cli'],
];

/** `schema.ts` lets options be checked without loading the code that acts on them, and `extension.ts` job types be registered. */
const ENTRIES = ['index.ts', 'schema.ts', 'extension.ts'];

const IMPORT = /^(?:import|export)\s+(?:[^;'"]*?\sfrom\s+)?'(\.[^']+)'|\bimport\('(\.[^']+)'\)/gm;

const TYPE_IMPORT = /^(?:import|export) type [^;]*;/gm;

const partOf = (file) => file.split('/')[0];
const layerOf = (file) => LAYERS.findIndex((parts) => parts.includes(partOf(file)));

function importsOf(file) {
  return [...readFileSync(`src/${file}`, 'utf8').matchAll(IMPORT)].map((match) =>
    posix.join(posix.dirname(file), match[1] ?? match[2]).replace(/\.js$/, '.ts'),
  );
}

function faultOf(file, target) {
  if (target.startsWith('..')) return 'leaves src/';
  if (partOf(file) === partOf(target)) return undefined;
  if (layerOf(target) >= layerOf(file)) return `${partOf(file)} may not depend on ${partOf(target)}`;
  const [, ...inside] = target.split('/');
  if (inside.length > 0 && !ENTRIES.includes(inside.join('/'))) return `go through ${ENTRIES.join(' or ')}`;
  return undefined;
}

/** The client runs in browsers too, so types are all that it may take from outside its folder. */
function clientFaultsOf(file) {
  const code = readFileSync(`src/${file}`, 'utf8').replace(TYPE_IMPORT, '');
  return [...code.matchAll(/\b(?:from |import[ (])'([^']+)'/g)]
    .filter(([, target]) => !target.startsWith('./'))
    .map(([, target]) => `src/${file} imports ${target}: the client may take only types from outside`);
}

/** The dashboard is a user of the package like any other: it has the client, and nothing else of the engine. */
function dashboardFaultsOf(file) {
  return [
    ...readFileSync(file, 'utf8').matchAll(
      /^(?:import|(?:import|export|\}).* from) '([^']+)';$|\bimport\('([^']+)'\)/gm,
    ),
  ]
    .map((match) => match[1] ?? match[2])
    .filter((target) =>
      target.startsWith('.')
        ? !posix.join(posix.dirname(file), target).startsWith('web/src/')
        : /^(?:node:|gannet-scraper(?!\/client$))/.test(target),
    )
    .map((target) => `${file} imports ${target}: the dashboard may take only gannet-scraper/client`);
}

function sourcesIn(folder) {
  return readdirSync(folder, { recursive: true })
    .map((file) => file.replaceAll('\\', '/'))
    .filter((file) => /(?<!\.test)\.tsx?$/.test(file));
}

function cyclesOf(graph) {
  const cycles = [];
  const done = new Set();
  const visit = (file, path) => {
    if (path.includes(file)) cycles.push([...path.slice(path.indexOf(file)), file]);
    else if (!done.has(file)) {
      for (const target of graph.get(file) ?? []) visit(target, [...path, file]);
      done.add(file);
    }
  };
  for (const file of graph.keys()) visit(file, []);
  return cycles;
}

const files = sourcesIn('src');
const graph = new Map(files.map((file) => [file, importsOf(file)]));

const faults = cyclesOf(graph).map((cycle) => `cycle: ${cycle.join(' -> ')}`);
for (const [file, targets] of graph) {
  if (layerOf(file) < 0) faults.push(`src/${file}: add its folder to LAYERS in scripts/check-imports.js`);
  if (partOf(file) === 'client') faults.push(...clientFaultsOf(file));
  for (const target of targets) {
    const fault = faultOf(file, target);
    if (fault) faults.push(`src/${file} imports ${target}: ${fault}`);
  }
}
for (const file of sourcesIn('web/src')) faults.push(...dashboardFaultsOf(`web/src/${file}`));

for (const fault of faults) console.error(fault);
console.log(`Import rules: ${files.length} files, ${faults.length} faults.`);
process.exitCode = faults.length > 0 ? 1 : 0;
