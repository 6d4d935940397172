// Joins the hundreds of small modules that a command or a thread loads into a few, which start in half
// the time. The library's own entry stays as the compiler wrote it.
import { readFileSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { licencesOf } from './licences.js';

const ENTRIES = ['dist/cli/main.js', 'dist/jobs/pages/reader-thread.js'];

/**
 * The dependencies that every start loads, and that come as many files. Development dependencies are
 * bundled too, so what only the CLI, the server or MCP imports need not be installed.
 */
const INLINED = ['zod', 'entities', 'domhandler', 'domelementtype'];

/** `z.locales` would bring in zod's messages in fifty languages. */
const withoutLocales = {
  name: 'without-locales',
  setup: (bundler) => bundler.onLoad({ filter: /zod.v4.locales.index\.js$/ }, () => ({ contents: '' })),
};

/** A bundled CommonJS package requires Node's modules and our dependencies. */
const REQUIRE =
  "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);";

export async function bundle() {
  const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
  const { metafile } = await build({
    entryPoints: ENTRIES,
    outbase: 'dist',
    outdir: 'dist',
    // As deep as dist/core/, whose code finds the package's root from its own place.
    chunkNames: 'chunks/[name]-[hash]',
    allowOverwrite: true,
    bundle: true,
    splitting: true,
    // Names stay, for stack traces and for the functions that are sent into pages as text.
    minifyWhitespace: true,
    lineLimit: 200,
    format: 'esm',
    platform: 'node',
    external: Object.keys(dependencies).filter((name) => !INLINED.includes(name)),
    banner: { js: REQUIRE },
    metafile: true,
    plugins: [withoutLocales],
    logLevel: 'warning',
  });
  writeFileSync('dist/chunks/LICENSES.md', licencesOf(Object.keys(metafile.inputs)));
}
