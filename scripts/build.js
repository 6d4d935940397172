// Compiles src/ and web/ to dist/, from nothing, so that a deleted source file leaves no output behind.
import { spawnSync } from 'node:child_process';
import { appendFileSync, chmodSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build as buildDashboard } from 'vite';
import { bundle } from './bundle.js';
import { licencesOf } from './licences.js';

const BIN = 'dist/cli/main.js';

/** What the server's docs page needs of Swagger UI, and its licences. */
const SWAGGER_UI = [
  'swagger-ui-bundle.js',
  'swagger-ui-bundle.js.LICENSE.txt',
  'swagger-ui.css',
  'LICENSE',
  'NOTICE',
];

// Vite would build React's large development version for any other value.
process.env.NODE_ENV = 'production';

rmSync('dist', { recursive: true, force: true });
const { status } = spawnSync('tsc', { stdio: 'inherit', shell: true });
if (status !== 0) process.exit(status ?? 1);
await Promise.all([bundle(), buildDashboard({ configFile: 'web/vite.config.js', logLevel: 'warn' })]);
chmodSync(BIN, 0o755);
// Vite lists only the packages whose scripts it took.
appendFileSync('dist/dashboard/LICENSES.md', `\n${licencesOf(['node_modules/@fontsource-variable/inter/'])}`);

mkdirSync('dist/swagger-ui');
for (const name of SWAGGER_UI) {
  const text = readFileSync(`node_modules/swagger-ui-dist/${name}`, 'utf8');
  writeFileSync(`dist/swagger-ui/${name}`, text.replace(/\/\*# sourceMappingURL=\S+\*\//, ''));
}
