import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeEach } from 'vitest';
import { Gannet } from '../../src/index.js';
import { type ModelCall, startModel } from './model.js';

/** One engine and stand-in model for a test file. Each test starts with no `calls`. Call it at the top of the file. */
export async function sharedModelEngine(answer: (call: ModelCall) => unknown) {
  const model = await startModel([answer]);
  const dataDir = mkdtempSync(join(tmpdir(), 'gannet-test-'));
  const gannet = new Gannet({ model: model.options, dataDir });
  beforeEach(() => void model.calls.splice(0));
  afterAll(async () => {
    await Promise.all([gannet.close(), model.close()]);
    rmSync(dataDir, { recursive: true });
  });
  return { gannet, model, dataDir };
}
