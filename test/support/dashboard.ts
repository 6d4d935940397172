// The built dashboard in a real browser, against a real server. Build first.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { BrowserContextOptions, Locator, Page } from 'playwright-core';
import { afterAll, expect, onTestFinished } from 'vitest';
import { launchBrowser } from '../../src/browser/launch/launch.js';
import { lazy, Operation } from '../../src/core/index.js';

const AXE = lazy(() => readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8'));
const WAIT_MS = 30_000;

export type Visit = BrowserContextOptions & {
  /** Signs in with it, by the link that a first start prints. */
  key?: string;
  path?: string;
  /** Console errors that are meant to happen, such as the browser's own note of a 401. */
  expected?: RegExp;
};

/** The browser can reach 127.0.0.1 alone. */
export async function startViewer() {
  const { browser, process } = await Operation.run({ timeoutMs: 60_000 }, launchBrowser);
  return {
    /** `faults` gathers console errors, uncaught errors and violations of the Content-Security-Policy. */
    async open(url: string, { key, path = '/', expected, ...options }: Visit = {}) {
      const context = await browser.newContext({
        viewport: { width: 1280, height: 860 },
        reducedMotion: 'reduce',
        locale: 'en-US',
        ...options,
      });
      context.setDefaultTimeout(WAIT_MS);
      const page = await context.newPage();
      const faults: string[] = [];
      page.on('console', (message) => {
        if (message.type() === 'error' && !expected?.test(message.text())) faults.push(message.text());
      });
      page.on('pageerror', (error) => faults.push(String(error)));
      await page.addInitScript(() =>
        addEventListener('securitypolicyviolation', (event) =>
          console.error(`${event.violatedDirective} refused ${event.blockedURI}`),
        ),
      );
      await page.goto(url + path + (key ? `#key=${key}` : ''));
      return { page, faults };
    },
    async close() {
      await browser.close();
      process?.kill();
      await process?.ended;
    },
  };
}

/**
 * One browser for a test file. Call it at the top of the file. What it gives opens a page that closes
 * with the test, and fails it for any console error or violation of the policy.
 */
export function sharedDashboard() {
  let viewer: ReturnType<typeof startViewer> | undefined;
  afterAll(async () => (await viewer)?.close());
  return async (url: string, visit?: Visit): Promise<Page> => {
    viewer ??= startViewer();
    const { page, faults } = await (await viewer).open(url, visit);
    onTestFinished(async () => {
      await page.context().close();
      expect(faults).toEqual([]);
    });
    return page;
  };
}

/** What axe finds wrong with the page as it is now, at any level of impact. It takes about a second. */
export async function axeFindings(page: Page): Promise<string[]> {
  await page.evaluate(`window.axe ?? (() => { ${AXE()} })(); 0`);
  const { violations } = await page.evaluate<import('axe-core').AxeResults>(
    `axe.run({ resultTypes: ['violations'], preload: false })`,
  );
  return violations.flatMap(({ id, nodes }) =>
    nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`),
  );
}

export async function expectAccessible(page: Page) {
  expect(await axeFindings(page)).toEqual([]);
}

export const press = (within: Page | Locator, name: string) =>
  within.getByRole('button', { name, exact: true }).click();

export const shows = (within: Page | Locator, text: string | RegExp) =>
  within.getByText(text, { exact: true }).first().waitFor();

/** Presses a dialog's button, and waits for the dialog to close. */
export async function submit(page: Page, name: string) {
  const dialog = await page.getByRole('dialog').elementHandle();
  await press(page.getByRole('dialog'), name);
  await dialog?.waitForElementState('hidden');
}
