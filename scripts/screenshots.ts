// Screenshots of every view of the dashboard, in both themes and on a narrow screen, with axe's findings.
// Usage, after a build: npm run screenshots -- FOLDER [PATTERN]
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { startDemo } from '../src/demo/index.js';
import { axeFindings, startViewer } from '../test/support/dashboard.js';
import { addReviews, startShowcase } from '../test/support/showcase/index.js';
import { scenesOf } from './scenes.js';

const LOOKS = {
  light: { colorScheme: 'light', viewport: { width: 1360, height: 860 } },
  dark: { colorScheme: 'dark', viewport: { width: 1360, height: 860 } },
  narrow: { colorScheme: 'light', viewport: { width: 390, height: 800 } },
} as const;

const [folder, pattern = ''] = process.argv.slice(2);
if (!folder) throw new Error('Name the folder for the screenshots: npm run screenshots -- FOLDER [PATTERN]');
mkdirSync(folder, { recursive: true });

const demo = await startDemo(0);
const [showcase, viewer] = await Promise.all([
  startShowcase({ days: 60, jobsPerDay: 20, demoUrl: demo.url }),
  startViewer(),
]);
try {
  await addReviews(showcase.alice.client);
  for (const [name, { act, isOverlay, ...visit }] of Object.entries(scenesOf(showcase))) {
    if (!new RegExp(pattern).test(name)) continue;
    const { page, faults } = await viewer.open(showcase.url, {
      key: showcase.alice.key,
      ...visit,
      ...LOOKS.light,
    });
    await page.locator('h1').waitFor();
    await act?.(page);
    for (const [look, { colorScheme, viewport }] of Object.entries(LOOKS)) {
      await page.emulateMedia({ colorScheme });
      await page.setViewportSize(viewport);
      await page.locator('.loading').first().waitFor({ state: 'detached' });
      faults.push(...(await axeFindings(page)).map((finding) => `${look}: ${finding}`));
      if (await page.evaluate('document.documentElement.scrollWidth > innerWidth'))
        faults.push(`${look}: it scrolls sideways`);
      if (!isOverlay) {
        const height = await page.evaluate<number>('scrollTo(0, 0), document.documentElement.scrollHeight');
        await page.setViewportSize({ ...viewport, height });
      }
      await page.screenshot({ path: join(folder, `${name}-${look}.png`), animations: 'disabled' });
    }
    await page.context().close();
    console.log([name, ...faults].join('\n  '));
    if (faults.length > 0) process.exitCode = 1;
  }
} finally {
  await Promise.all([viewer.close(), showcase.close(), demo.close()]);
}
