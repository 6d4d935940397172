import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { brotliCompressSync, constants, gzipSync } from 'node:zlib';
import { defineConfig } from 'vite';

const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url));

/** The highest quality takes ten times as long, to save a few percent. */
const BROTLI = { params: { [constants.BROTLI_PARAM_QUALITY]: 6 } };

/** Compresses each file once, so that the server never has to. */
const precompress = {
  name: 'precompress',
  writeBundle({ dir }) {
    for (const name of readdirSync(`${dir}/assets`).filter((name) => /\.(js|css|svg)$/.test(name))) {
      const path = `${dir}/assets/${name}`;
      const bytes = readFileSync(path);
      writeFileSync(`${path}.br`, brotliCompressSync(bytes, BROTLI));
      writeFileSync(`${path}.gz`, gzipSync(bytes));
    }
  },
};

/** The dashboard is in English, and React Aria would bring its own messages in over thirty languages. */
const englishOnly = {
  name: 'english-only',
  load: {
    filter: { id: /react-(aria|stately).*\/(?!en-US)[a-z]{2}-[A-Z]{2}\.m?js$/ },
    handler: () => 'export default undefined;',
  },
};

export default defineConfig({
  root: pathOf('.'),
  plugins: [englishOnly, precompress],
  resolve: { alias: { 'gannet-scraper/client': pathOf('../src/client/index.ts') } },
  // The server puts a new nonce in its place for each request.
  html: { cspNonce: 'CSP_NONCE' },
  build: {
    outDir: pathOf('../dist/dashboard'),
    emptyOutDir: true,
    assetsInlineLimit: 0,
    modulePreload: { polyfill: false },
    reportCompressedSize: false,
    license: { fileName: 'LICENSES.md' },
    rolldownOptions: { checks: { pluginTimings: false, moduleLevelDirective: false } },
  },
  server: { proxy: { '^/(v1|urt|health)': 'http://127.0.0.1:3000' } },
});
