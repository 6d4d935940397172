// What the script that writes a released data folder shares with the test that opens it.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { startTestServer } from '../support/server.js';
import type { Site } from '../support/site.js';

export const RELEASED = fileURLToPath(new URL('../fixtures/released', import.meta.url));

/** Beside each folder. `answers` holds what the API said to `key`, by path, at the time `readAt`. */
export type Account = {
  key: string;
  readAt: string;
  unfinishedJob: string;
  schedule: string;
  answers: { [path: string]: unknown };
};

/** Sealed in the folder, and seen by the site when work goes on. */
export const SECRETS = {
  job: 'sealed-with-the-job',
  session: 'sealed-with-the-session',
  schedule: 'sealed-with-the-schedule',
};

/** The site stands in as the pool's one proxy, so that the folder names `shop.test` and no port. */
export function serveFolder(dataDir: string, site: Site, worker: boolean) {
  const proxies = join(dataDir, 'proxies.txt');
  writeFileSync(proxies, site.origin);
  return startTestServer({ dataDir, worker, proxies, retentionDays: 0 });
}
