import assert from 'node:assert/strict';
import { cpSync, mkdirSync, readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { type Project, projectIn, REPOSITORY } from './project.js';

const repository = projectIn(REPOSITORY);

/** Each gives what a user would type after `npm install`. */
export const SOURCES = {
  async pack(scratch: string) {
    await repository.run('npm', ['pack', '--pack-destination', scratch]);
    return join(scratch, ...readdirSync(scratch));
  },
  async git() {
    const { stdout: commit } = await repository.run('git', ['rev-parse', 'HEAD']);
    return `git+${pathToFileURL(REPOSITORY)}#${commit.trim()}`;
  },
};

export async function install(spec: string, scratch: string): Promise<Project> {
  const folder = join(scratch, 'project');
  cpSync(new URL('consumer', import.meta.url), folder, { recursive: true });
  const project = projectIn(folder);
  const { stderr } = await project.run('npm', ['install', '--prefer-offline', spec], {
    npm_config_better_sqlite3_local_prebuilds: await offerSqliteBinary(join(scratch, 'prebuilds')),
  });
  assert.doesNotMatch(stderr, /EBADENGINE|ERESOLVE/);
  return project;
}

/**
 * Puts this repository's SQLite binary where better-sqlite3's install script looks before it downloads
 * one. With no way to download, the script would compile it three times over, for minutes.
 */
async function offerSqliteBinary(folder: string) {
  const require = createRequire(import.meta.url);
  const manifest = require.resolve('better-sqlite3/package.json');
  const target = `node-v${process.versions.modules}-${process.platform}-${process.arch}`;
  const archive = join(folder, `better-sqlite3-v${require(manifest).version}-${target}.tar.gz`);
  mkdirSync(folder);
  await repository.run('tar', [
    '-czf',
    archive,
    '-C',
    dirname(manifest),
    'build/Release/better_sqlite3.node',
  ]);
  return folder;
}
