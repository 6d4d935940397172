// Runs once around all tests. It gives them a folder for what is worth making only once.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export function setup() {
  const folder = mkdtempSync(join(tmpdir(), 'gannet-tests-'));
  process.env.GANNET_TEST_SCRATCH = folder;
  return () => rmSync(folder, { recursive: true, force: true });
}
