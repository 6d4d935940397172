// How quick a job's page is with many results. Build first. Usage: npm run bench -- dashboard-job [RESULTS]
import { statSync } from 'node:fs';
import { startViewer } from '../test/support/dashboard.js';
import { startShowcase } from '../test/support/showcase/index.js';

const RESULTS = Number(process.argv[2] ?? 100_000);

const showcase = await startShowcase({ largeJob: RESULTS });
const viewer = await startViewer();
try {
  const { page, faults } = await viewer.open(showcase.url, {
    key: showcase.alice.key,
    path: '/jobs?search=Whole',
  });
  const devtools = await page.context().newCDPSession(page);
  const press = (name: string) => page.getByRole('button', { name, exact: true }).click();
  const turnTo = (name: string) => page.getByRole('tab', { name }).click();
  const search = (text: string) => page.getByRole('searchbox').fill(text);
  const settled = '.paged[aria-busy=false] :is(tbody, .empty-state)';

  /** The server runs in this process, so its CPU time is this process's, with the little that drives the browser. */
  async function timed(label: string, act: () => Promise<unknown>, route?: RegExp) {
    const [startedAt, cpuBefore] = [performance.now(), process.cpuUsage()];
    await Promise.all([route && page.waitForResponse(route), act()]);
    await page.locator(settled).waitFor();
    const { user, system } = process.cpuUsage(cpuBefore);
    const ms = performance.now() - startedAt;
    await devtools.send('HeapProfiler.collectGarbage');
    const { usedSize } = await devtools.send('Runtime.getHeapUsage');
    console.log(
      `${label}: ${ms.toFixed(0)} ms, ${((user + system) / 1000).toFixed(0)} ms of the server's CPU, ${(usedSize / 1e6).toFixed(1)} MB in the page`,
    );
  }

  const link = page.getByRole('link', { name: 'Whole catalogue' });
  await link.waitFor();
  console.log(`A job of ${RESULTS} results. A search includes a pause of 250 ms after typing.`);
  await timed('Open it', () => link.click(), /\/results/);
  await timed('Next page', () => press('Next'), /cursor=/);
  await timed('Newest first', () => page.getByLabel('Order').selectOption('newest'), /results.*order=newest/);
  await timed('Search that reads every result', () => search('no such page'), /results.*url=no/);
  await timed('Failures', () => turnTo('Failures'), /status=failed/);
  await timed('Log', () => turnTo('Log'), /\/logs/);
  await timed('Search that reads the whole log', () => search('no such line'), /search=no/);
  await press('Export');
  await timed('Export as CSV', async () => {
    const [download] = await Promise.all([page.waitForEvent('download', { timeout: 0 }), press('Download')]);
    console.log(`The export has ${(statSync(await download.path()).size / 1e6).toFixed(1)} MB.`);
  });
  if (faults.length > 0) throw new Error(faults.join('\n'));
} finally {
  await Promise.all([viewer.close(), showcase.close()]);
}
