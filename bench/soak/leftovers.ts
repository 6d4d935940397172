// What must be gone once the work has ended, and again once the server has. Each gives a line for a fault.
import { readdirSync } from 'node:fs';
import { isRunning, listenersOf, roleOf } from './processes.js';
import type { Server } from './server.js';

const DATA_FILES = /^(gannet\.db(-wal|-shm)?|secret\.key)$/;

const countOf = (count: number, what: string) => (count > 0 ? [`${count} ${what}`] : []);

export async function leftWhileIdle(server: Server) {
  const { jobs, webhooks, transport } = server.admin;
  const open = (await jobs.list({ limit: 1000 }).all()).filter((job) => !job.finishedAt);
  const pending = await webhooks.deliveries({ status: 'pending', limit: 1000 }).all();
  const metrics = await (await transport.open('GET', '/metrics')).text();
  const busy = metrics.match(/^gannet_(tasks|browser_pages)\{.*\} [1-9].*/gm) ?? [];
  const below = server.descendants();
  const browsers = below.filter((one) => roleOf(one) === 'browser');
  const strays = [...server.everSeen.values()].filter(
    (one) => isRunning(one) && !below.some(({ pid }) => pid === one.pid),
  );
  return [
    ...countOf(open.length, 'jobs have not ended'),
    ...countOf(pending.length, 'webhooks are undelivered'),
    ...busy,
    ...countOf(listenersOf(server.pid) - 1, "tabs' proxies are still open"),
    ...countOf(strays.length, 'processes have lost their parent'),
    ...countOf(below.filter((one) => one.isZombie).length, 'processes are zombies'),
    ...countOf(readdirSync(server.tempDir).length - browsers.length, 'temporary files belong to no browser'),
  ];
}

export function leftAfterStop(server: Server) {
  return [
    ...countOf([...server.everSeen.values()].filter(isRunning).length, 'processes outlived the server'),
    ...readdirSync(server.tempDir).map((name) => `${name} is still in the temporary folder`),
    ...readdirSync(server.dataDir)
      .filter((name) => !DATA_FILES.test(name))
      .map((name) => `${name} is in the data folder`),
  ];
}
