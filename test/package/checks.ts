import assert from 'node:assert/strict';
import { readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { join } from 'node:path';
import { type Project, REPOSITORY } from './project.js';

const PACKAGE = 'node_modules/gannet-scraper';
const SQLITE_BINARY = 'node_modules/better-sqlite3/build/Release/better_sqlite3.node';

/** The package in `from 'x'`, `import('x')` and our own `library('x')`. */
const IMPORTED =
  /(?:(?:[\w}*] ?|\n)from ?|\bimport\(|\blibrary\()["']((?:@[\w.-]+\/)?\w[\w.:-]*)(?:\/[\w./-]+)?["'][;)]/g;

const filesOf = ({ path }: Project) => readdirSync(path(PACKAGE), { recursive: true, encoding: 'utf8' });
const read = ({ path }: Project, file: string) => readFileSync(path(PACKAGE, file), 'utf8');

export const CHECKS: Record<string, (project: Project) => unknown> = {
  'it holds no tests, sources or source maps'(project) {
    const files = filesOf(project).filter((file) => file.startsWith('dist'));
    assert.deepEqual(
      files.filter((file) => /\.test\.|fixtures|\.map$|(?<!\.d)\.tsx?$/.test(file)),
      [],
    );
    for (const file of files.filter((name) => /\.(js|css)$/.test(name)))
      assert.ok(!/^\/[/*]# sourceMappingURL=/m.test(read(project, file)), `${file} names a source map`);
  },

  'it ships the licences of what it contains'(project) {
    assert.match(read(project, 'LICENSE'), /MIT/);
    assert.match(read(project, 'dist/chunks/LICENSES.md'), /## commander.*## zod /s);
    assert.match(read(project, 'dist/dashboard/LICENSES.md'), /## react .*SIL Open Font License/s);
    assert.match(read(project, 'dist/swagger-ui/LICENSE'), /Apache License/);
  },

  'its code imports only what it depends on'(project) {
    const { dependencies } = JSON.parse(read(project, 'package.json'));
    const imported = filesOf(project)
      .filter((file) => /^dist\/(?!dashboard|swagger-ui).*\.js$/.test(file))
      .flatMap((file) => [...read(project, file).matchAll(IMPORTED)].map(([, name = '']) => name));
    assert.ok(imported.includes('fastify'));
    const undeclared = imported.filter((name) => !isBuiltin(name) && !(name in dependencies));
    assert.deepEqual(new Set(undeclared), new Set());
  },

  async 'a strict TypeScript project compiles against both entries'({ run }) {
    await run(join(REPOSITORY, 'node_modules/.bin/tsc'), []);
  },

  async 'the CLI, the library, the client, the server, /docs, the dashboard and MCP work'({ run }) {
    const { stderr } = await run('node', ['--test', 'tour.js'], { NODE_OPTIONS: '--throw-deprecation' });
    assert.equal(stderr, '');
  },

  async 'a SQLite binary that is missing or will not load is explained'({ path, run }) {
    const binary = path(SQLITE_BINARY);
    renameSync(binary, path('kept.node'));
    await assert.rejects(run('gannet', ['jobs']), { code: 1, stderr: /is missing.*npm rebuild/ });
    writeFileSync(binary, 'not for this machine');
    await assert.rejects(run('gannet', ['doctor']), { code: 1, stdout: /another Node.*npm rebuild/ });
    renameSync(path('kept.node'), binary);
  },
};
