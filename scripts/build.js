// Compiles src/ to dist/, from nothing, so that a deleted source file leaves no output behind.
import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, rmSync } from 'node:fs';

const BIN = 'dist/cli/main.js';

rmSync('dist', { recursive: true, force: true });
const { status } = spawnSync('tsc', { stdio: 'inherit', shell: true });
if (existsSync(BIN)) chmodSync(BIN, 0o755);
process.exitCode = status ?? 1;
