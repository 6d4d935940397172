// Resources that end with the test that asked for them.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { type Answer, type StandInOptions, startModel } from './model.js';
import { type Routes, startSite } from './site.js';

export async function serve(routes: Routes, host?: string) {
  const site = await startSite(routes, host);
  onTestFinished(() => site.close());
  return site;
}

export async function serveModel(script: Answer[], options?: StandInOptions) {
  const model = await startModel(script, options);
  onTestFinished(() => model.close());
  return model;
}

export function tempDir() {
  const dir = mkdtempSync(join(tmpdir(), 'gannet-test-'));
  onTestFinished(() => rmSync(dir, { recursive: true, force: true }));
  return dir;
}

/** Writes text or bytes as they are, and anything else as JSON. Returns the path. */
export function tempFile(name: string, content: unknown) {
  const path = join(tempDir(), name);
  writeFileSync(
    path,
    typeof content === 'string' || content instanceof Uint8Array ? content : JSON.stringify(content),
  );
  return path;
}
