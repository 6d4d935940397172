// Runs the built server under mixed work while its browsers are killed, and looks for growth and leftovers.
// Usage: npm run bench -- soak [MINUTES]. It needs Linux, and exits 1 if it finds a fault.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { GannetClient } from '../src/client/index.js';
import { messageOf } from '../src/core/index.js';
import type { Site } from '../test/support/site.js';
import { leftAfterStop, leftWhileIdle } from './soak/leftovers.js';
import { roleOf, signal } from './soak/processes.js';
import { type Sample, type Server, startServer } from './soak/server.js';
import { startSoakSite } from './soak/site.js';
import { kindsOfWork, WRONG } from './soak/work.js';

const SAMPLE_MS = 10_000;
const HARM_MS = 30_000;
/** Longer than an idle tab or connection is kept, and than a frozen browser takes to be noticed. */
const REST_MS = 70_000;
/** Any one piece of work that takes longer than this has hung. */
const HUNG_MS = 180_000;
/** The last quarter's median may be this many times the second's. The first quarter is the warm-up. */
const LEVEL = { rssMb: 1.15, heapMb: 1.1, browsersMb: 1.5, descriptors: 1.25 };
const HARMS = [
  ['browser', 'SIGKILL'],
  ['renderer', 'SIGKILL'],
  ['browser', 'SIGKILL'],
  ['browser', 'SIGSTOP'],
] as const;

const [minutes = 20] = process.argv.slice(2).map(Number);
const endsAt = Date.now() + minutes * 60_000;
const outcomes: Record<string, Record<string, number>> = {};
const samples: Sample[] = [];
const faults: string[] = [];

/** Starts a round every `everyMs`, or when the last has ended if that is later. */
async function repeat(everyMs: number, run: (round: number) => Promise<unknown>) {
  for (let round = 1; Date.now() < endsAt; round++) await Promise.all([run(round), sleep(everyMs)]);
}

function count(kind: string, outcome: string) {
  outcomes[kind] = { ...outcomes[kind], [outcome]: (outcomes[kind]?.[outcome] ?? 0) + 1 };
  if (outcome.startsWith(WRONG)) faults.push(`${kind}: ${outcome}`);
}

async function harm(server: Server, round: number) {
  const [role, name] = HARMS[round % HARMS.length] ?? HARMS[0];
  await sleep((Math.random() * HARM_MS) / 2);
  const targets = server.descendants().filter((one) => roleOf(one) === role);
  const target = targets[round % targets.length];
  if (!target) return;
  signal(target, name);
  count('harm', `${name} to a ${role}`);
}

async function work(server: Server, site: Site) {
  const { key } = await server.admin.admin.createKey({ client: 'soak' });
  const client = new GannetClient({ url: server.url, apiKey: key, retries: 0 });
  const schedule = await client.schedules.create({
    cron: '*/10 * * * * *',
    job: { type: 'scrape', url: site.url('/clock') },
    trackChanges: true,
    webhook: { url: site.url('/hook') },
  });
  await Promise.all([
    ...Object.entries(kindsOfWork(client, site)).map(([kind, { everyMs, run }]) =>
      repeat(everyMs, async (round) => {
        const hung = sleep(HUNG_MS, `${WRONG}, it hung`, { ref: false });
        count(kind, await Promise.race([hung, run(round).catch((error) => `${WRONG}, ${messageOf(error)}`)]));
      }),
    ),
    repeat(HARM_MS, (round) => harm(server, round)),
    repeat(1000, async () => server.descendants()),
    repeat(SAMPLE_MS, async (round) => {
      samples.push(await server.sample());
      if (round % 6 === 0) console.error(`Minute ${round / 6}:`, JSON.stringify(medians(samples.slice(-6))));
    }),
  ]);
  await client.schedules.update(schedule.id, { enabled: false });
  for await (const { status } of client.schedules.runs(schedule.id)) count('schedule', status);
}

function medians(some: Sample[]) {
  const median = (name: keyof Sample) =>
    Math.round(10 * (some.map((one) => one[name]).sort((a, b) => a - b)[some.length >> 1] ?? 0)) / 10;
  return Object.fromEntries(Object.keys(some[0] ?? {}).map((name) => [name, median(name as keyof Sample)]));
}

function reportMemory(atRest: Sample) {
  const size = samples.length / 4;
  const quarters = [0, 1, 2, 3].map((n) => medians(samples.slice(n * size, (n + 1) * size)));
  const rows = quarters.map((quarter, n) => [`Quarter ${n + 1}`, quarter]);
  console.table(Object.fromEntries([...rows, ['At rest', medians([atRest])]]));
  for (const [name, factor] of Object.entries(LEVEL)) {
    const [early = 0, late = 0] = [quarters[1]?.[name], quarters[3]?.[name]];
    if (late > early * factor) faults.push(`${name} grew from ${early} to ${late}`);
  }
}

async function soak(server: Server, site: Site) {
  await work(server, site);
  await sleep(REST_MS);
  reportMemory(await server.sample());
  faults.push(...(await leftWhileIdle(server)));
  for await (const { status } of server.admin.webhooks.deliveries({ limit: 1000 })) count('webhook', status);
  for await (const { status } of server.admin.jobs.list({ limit: 1000 })) count('job', status);
  for (const [kind, counts] of Object.entries(outcomes)) console.log(`${kind}:`, JSON.stringify(counts));
  console.log(
    `The site had ${site.requests.length} requests, and ${server.everSeen.size} processes were seen.`,
  );
}

const folder = mkdtempSync(join(tmpdir(), 'gannet-soak-'));
const site = await startSoakSite();
try {
  const server = await startServer(folder);
  try {
    await soak(server, site);
  } finally {
    const code = await server.stop();
    if (code !== 0) faults.push(`The server exited with ${code}`);
    await sleep(2000);
    faults.push(...leftAfterStop(server), ...server.errors.map((line) => `Logged: ${line}`));
  }
} finally {
  await site.close();
  rmSync(folder, { recursive: true, force: true });
}
console.log(
  faults.length > 0 ? `Faults:\n${faults.join('\n')}` : 'Memory was level, and nothing was left behind.',
);
process.exitCode = faults.length > 0 ? 1 : 0;
