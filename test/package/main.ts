// Installs Gannet in an empty folder, as a user would, and tries what arrives.
// `npm run check:package` tries both sources; add `-- pack` or `-- git` for one. Git's is the last commit.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { CHECKS } from './checks.js';
import { install, SOURCES } from './install.js';

const asked = process.argv.slice(2);
const sources = Object.entries(SOURCES).filter(([name]) => asked.length === 0 || asked.includes(name));
if (sources.length === 0) throw new Error(`Name a source: ${Object.keys(SOURCES).join(' or ')}.`);

for (const [name, specOf] of sources) {
  const scratch = mkdtempSync(join(tmpdir(), 'gannet-package-'));
  console.log(`From ${name}, on Node ${process.versions.node}, in ${scratch}`);
  const project = await install(await specOf(scratch), scratch);
  for (const [claim, check] of Object.entries(CHECKS)) {
    await check(project);
    console.log(`  ok  ${claim}`);
  }
  // After a failure the folder stays, to be looked at.
  rmSync(scratch, { recursive: true });
}
