import { createReadStream, createWriteStream, existsSync, readFileSync, rmSync } from 'node:fs';
import { mkdir, mkdtemp, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { homedir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { brotliDecompressSync, createBrotliDecompress } from 'node:zlib';
import { setting } from '../../core/index.js';
import { ownedPrefix, sweepFolders } from './folders.js';
import type { Program } from './process.js';

const TAR_BLOCK = 512;

/** Each archive's files go, without their paths, to this folder. */
const ARCHIVES = { 'al2023.tar.br': 'lib', 'fonts.tar.br': 'fonts', 'swiftshader.tar.br': '.' };

const FONT_CONFIG = `<?xml version="1.0"?>
<fontconfig>
  <dir prefix="relative">.</dir>
  <dir>/usr/share/fonts</dir>
  <dir>/usr/local/share/fonts</dir>
  <cachedir prefix="xdg">fontconfig</cachedir>
</fontconfig>
`;

/** Where the optional package keeps its Chromium, if it is installed and can run here. */
export function bundledArchives(): string | undefined {
  if (process.platform !== 'linux' || process.arch !== 'x64') return undefined;
  const folders = createRequire(import.meta.url).resolve.paths('@sparticuz/chromium') ?? [];
  return folders.map((folder) => join(folder, '@sparticuz/chromium/bin')).find((bin) => existsSync(bin));
}

/**
 * Unpacks the bundled Chromium into the user's cache, once. The package's own code is not used: it
 * unpacks its libraries only on AWS, and trusts whatever it finds in the shared temporary folder.
 */
export async function bundledProgram(archives: string): Promise<Program> {
  const { version } = JSON.parse(readFileSync(join(archives, '../package.json'), 'utf8'));
  const cache = setting('XDG_CACHE_HOME') ?? join(homedir(), '.cache');
  const folder = join(cache, 'gannet', `chromium-${version}`);
  if (!existsSync(folder)) await unpack(archives, folder);
  return {
    path: join(folder, 'chromium'),
    env: {
      LD_LIBRARY_PATH: [join(folder, 'lib'), setting('LD_LIBRARY_PATH')].filter(Boolean).join(':'),
      FONTCONFIG_PATH: join(folder, 'fonts'),
      XDG_CACHE_HOME: cache,
      // With nowhere to keep a certificate database, Chromium starts NSS without one.
      HOME: '/dev/null',
      XDG_DATA_HOME: '/dev/null',
    },
  };
}

/** The folder appears whole or not at all, even if another process is unpacking too. */
async function unpack(archives: string, folder: string): Promise<void> {
  await mkdir(dirname(folder), { recursive: true });
  await sweepFolders(dirname(folder));
  const draft = await mkdtemp(join(dirname(folder), ownedPrefix()));
  const discard = (): void => rmSync(draft, { recursive: true, force: true });
  process.once('exit', discard);
  try {
    for (const [archive, target] of Object.entries(ARCHIVES)) {
      await untar(brotliDecompressSync(await readFile(join(archives, archive))), join(draft, target));
    }
    await writeFile(join(draft, 'fonts/fonts.conf'), FONT_CONFIG);
    await unlinkFromSqlite(join(draft, 'lib/libsoftokn3.so'));
    await pipeline(
      createReadStream(join(archives, 'chromium.br')),
      createBrotliDecompress({ chunkSize: 2 ** 21 }),
      createWriteStream(join(draft, 'chromium'), { mode: 0o755 }),
    );
    await rename(draft, folder);
  } catch (error) {
    if (!existsSync(folder)) throw error;
  } finally {
    process.off('exit', discard);
    await rm(draft, { recursive: true, force: true });
  }
}

/**
 * NSS is linked to SQLite, which the package lacks, and without which the first https page crashes the
 * browser. Only a certificate database would call it, so its names are pointed at the C library.
 * Each is overwritten from the front, as other names may share its tail.
 */
async function unlinkFromSqlite(library: string): Promise<void> {
  const bytes = (await readFile(library, 'latin1'))
    .replace('\0libsqlite3', '\0libc.so.6\0')
    .replaceAll('\0sqlite3_', '\0abort\0\0\0');
  await writeFile(library, bytes, 'latin1');
}

async function untar(tar: Buffer, folder: string): Promise<void> {
  await mkdir(folder, { recursive: true });
  for (let at = 0; tar[at]; ) {
    const field = (start: number, end: number): string =>
      tar.toString('latin1', at + start, at + end).replace(/\0.*/s, '');
    const size = Number.parseInt(field(124, 136), 8);
    const content = tar.subarray(at + TAR_BLOCK, at + TAR_BLOCK + size);
    if (field(156, 157) === '0') await writeFile(join(folder, basename(field(0, 100))), content);
    at += TAR_BLOCK * (1 + Math.ceil(size / TAR_BLOCK));
  }
}
