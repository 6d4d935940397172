import type { Locator, Page } from 'playwright-core';
import { GannetError, messageOf, type Operation } from '../core/index.js';
import { MAX_SCREENSHOT_HEIGHT, MAX_SCREENSHOT_WIDTH } from './limits.js';
import type { PdfOptions, ScreenshotOptions } from './schema.js';
import { waitBudgetMs } from './settle.js';

const MAX_MEDIA_WAIT_MS = 5000;

/** The image, in base64. */
export async function takeScreenshot(
  page: Page,
  options: ScreenshotOptions,
  operation: Operation,
): Promise<string> {
  const { type, quality, fullPage, selector } = options;
  await awaitMedia(page, operation);
  operation.doing('taking the screenshot');
  const settings = { type, quality, animations: 'disabled', timeout: 0 } as const;
  const image = selector
    ? (await visibleElement(page, selector, operation)).screenshot(settings)
    : page.screenshot({ ...settings, fullPage, clip: fullPage ? await clipOf(page, operation) : undefined });
  return (await operation.race(image)).toString('base64');
}

/** The document, in base64. */
export async function printPdf(page: Page, options: PdfOptions, operation: Operation): Promise<string> {
  const { paper, margins, landscape, scale, background } = options;
  await awaitMedia(page, operation);
  operation.doing('printing the PDF');
  const margin =
    typeof margins === 'string' ? { top: margins, right: margins, bottom: margins, left: margins } : margins;
  try {
    const printing = page.pdf({ format: paper, margin, landscape, scale, printBackground: background });
    return (await operation.race(printing)).toString('base64');
  } catch (error) {
    if (!/content area is empty|invalid print parameters/i.test(messageOf(error))) throw error;
    throw new GannetError('invalid_request', 'The margins leave no room on the paper. Make them smaller.');
  }
}

/** Waits until something matches, visible or not, as the HTTP engine's selectors would see it. */
export async function waitForSelector(page: Page, selector: string, operation: Operation): Promise<void> {
  operation.doing(`waiting for ${selector}`);
  const waiting = page.locator(selector).first().waitFor({ state: 'attached', timeout: 0 });
  await operation.race(waiting).catch((error) => refuseBadSelector(error, selector));
}

async function visibleElement(page: Page, selector: string, operation: Operation): Promise<Locator> {
  const element = page.locator(selector).filter({ visible: true }).first();
  if (await operation.race(element.count()).catch((error) => refuseBadSelector(error, selector)))
    return element;
  throw new GannetError(
    'step_failed',
    `Nothing visible matches the screenshot's selector ${selector}. Correct it, or name it in waitFor.`,
  );
}

function refuseBadSelector(error: unknown, selector: string): never {
  if (error instanceof GannetError || !/parsing|not a valid|Unknown engine/i.test(messageOf(error)))
    throw error;
  throw new GannetError('invalid_request', `"${selector}" is not a valid selector. Correct it.`, {
    cause: error,
  });
}

async function clipOf(
  page: Page,
  operation: Operation,
): Promise<{ x: number; y: number; width: number; height: number } | undefined> {
  const { width, height } = await operation.race(
    page.evaluate(() => {
      const { scrollWidth, scrollHeight } = document.scrollingElement ?? document.documentElement;
      return { width: scrollWidth, height: scrollHeight };
    }),
  );
  if (height <= MAX_SCREENSHOT_HEIGHT && width <= MAX_SCREENSHOT_WIDTH) return undefined;
  operation.warn(
    'screenshot_cropped',
    `The page is ${width} by ${height} pixels. The screenshot ends at ${MAX_SCREENSHOT_WIDTH} by ${MAX_SCREENSHOT_HEIGHT}.`,
  );
  return {
    x: 0,
    y: 0,
    width: Math.min(width, MAX_SCREENSHOT_WIDTH),
    height: Math.min(height, MAX_SCREENSHOT_HEIGHT),
  };
}

async function awaitMedia(page: Page, operation: Operation): Promise<void> {
  operation.doing('waiting for images and fonts');
  const hasLoaded = page.evaluate(
    (maxMs) =>
      Promise.race([
        Promise.allSettled([document.fonts.ready, ...[...document.images].map((image) => image.decode())]),
        new Promise((resolve) => setTimeout(resolve, maxMs)),
      ]).then(Boolean),
    waitBudgetMs(operation, MAX_MEDIA_WAIT_MS),
  );
  if (!(await operation.race(hasLoaded))) {
    operation.warn('unsettled', 'The page was captured while images or fonts were still loading.');
  }
}
