// Joins the hundreds of small modules that a command or a thread loads into a few, which start in half
// the time. The library's own entry stays as the compiler wrote it.
import { readFileSync, writeFileSync } from 'node:fs';
import { build } from 'rolldown';
import { licencesOf } from './licences.js';

/** Each entry, and the modules that are joined into one file with all that they import at once. */
const ENTRIES = {
  'cli/main': /dist.(gannet|cli.saved-page)\.js$/,
  'jobs/pages/reader-thread': /dist.content.index\.js$/,
};

/**
 * The dependencies that every start loads. Development dependencies are bundled too, so what only the
 * CLI, the server or MCP imports need not be installed.
 */
const INLINED = ['zod', 'entities', 'domhandler', 'domelementtype', 'ipaddr.js', 'fastest-levenshtein'];

const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const EXTERNAL = Object.keys(dependencies).filter((name) => !INLINED.includes(name));

export async function bundle() {
  const modules = [];
  for (const [entry, joined] of Object.entries(ENTRIES)) {
    const { output } = await build({
      input: { [entry]: `dist/${entry}.js` },
      platform: 'node',
      external: (id) => EXTERNAL.some((name) => id === name || id.startsWith(`${name}/`)),
      preserveEntrySignatures: 'allow-extension',
      // An import that is lazy for the library's sake need not be so here.
      checks: { ineffectiveDynamicImport: false },
      output: {
        dir: 'dist',
        // As deep as dist/core/, whose code finds the package's root from its own place.
        chunkFileNames: 'chunks/[name]-[hash].js',
        codeSplitting: { groups: [{ name: 'start', test: joined }] },
        // Names and lines stay, for stack traces and for the functions that are sent into pages as text.
        minify: false,
        comments: false,
      },
    });
    modules.push(...output.flatMap(({ moduleIds }) => moduleIds));
  }
  writeFileSync('dist/chunks/LICENSES.md', licencesOf(modules));
}
