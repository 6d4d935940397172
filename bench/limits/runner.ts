// Runs the trials whose positions it is given, and prints a line for each.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { GannetError } from '../../src/core/index.js';
import { Gannet } from '../../src/index.js';
import { constantsAt, valuesOf } from '../../test/support/limits.js';
import { startTestServer } from '../../test/support/server.js';
import { type Site, startSite } from '../../test/support/site.js';
import type { Bench, Trial } from './trial.js';
import { TRIALS } from './trials.js';

const server = await startTestServer();
const gannet = new Gannet({ dataDir: join(server.dataDir, 'library') });
const sites: Site[] = [];
const bench: Bench = {
  gannet,
  api: server.alice,
  file(content): string {
    const path = join(server.dataDir, 'input');
    writeFileSync(path, content);
    return path;
  },
  async serve(routes): Promise<string> {
    const site = await startSite(routes);
    sites.push(site);
    return site.url('/');
  },
};

async function outcomeOf({ run }: Trial, past: number): Promise<string> {
  try {
    return JSON.stringify(await run(past, bench)) ?? 'nothing';
  } catch (error) {
    const { code, message } = GannetError.from(error);
    return `${code}: ${message.replaceAll(server.dataDir, '').replace(/\s+/g, ' ')}`;
  }
}

for (const trial of process.argv.slice(2).flatMap((index) => TRIALS[Number(index)] ?? [])) {
  const [edge = Number.NaN] = constantsAt(trial.limit).flatMap(valuesOf);
  const before = process.cpuUsage();
  const outcome = await outcomeOf(trial, edge + 1);
  const { user, system } = process.cpuUsage(before);
  const says =
    trial.says ??
    new RegExp(`(?:invalid_request|too_large).*\\b(?:${edge}|${edge / 1e6} MB|${edge / 1e3} kB)\\b`);
  const isMet = says.test(outcome);
  if (!isMet) process.exitCode = 1;
  const cost = `${((user + system) / 1e6).toFixed(1)} s CPU, peak ${Math.round(process.resourceUsage().maxRSS / 1024)} MiB`;
  console.log(
    `${isMet ? 'ok  ' : 'FAIL'} ${trial.limit.padEnd(42)} ${cost.padEnd(26)} ${outcome.slice(0, 200)}`,
  );
}
await Promise.all([gannet.close(), ...sites.map((site) => site.close())]);
await server.close();
