import { GannetError, type Operation } from '../core/index.js';
import { type Headers, mergeIdentities } from '../net/index.js';
import { printPdf, takeScreenshot, waitForSelector } from './capture.js';
import type { BrowserPool } from './pool.js';
import { recordResponses } from './responses.js';
import {
  type CapturedResponse,
  type PdfOptions,
  type ScreenshotOptions,
  type ScrollLimits,
  scrollLimitsSchema,
} from './schema.js';
import type { Tab } from './tab.js';
import type { TabRequest } from './tab-request.js';

export type RenderRequest = Omit<TabRequest, 'isRepeatable'> & {
  /** Takes the place of the first settling. If it gives false, the page is returned as it is, with nothing done to it. */
  arrive?: (tab: Tab, operation: Operation) => Promise<boolean>;
  waitFor?: string;
  /** Runs after `waitFor` and before `scroll`. Once it has begun, a crash is not retried. */
  act?: (tab: Tab, operation: Operation) => Promise<void>;
  scroll?: boolean | ScrollLimits;
  screenshot?: ScreenshotOptions;
  pdf?: PdfOptions;
  /** URL patterns; an empty list keeps every JSON call. */
  responses?: string[];
};

export type Rendered = {
  finalUrl: string;
  /** Any final status is a result, as with the HTTP client. */
  statusCode: number | null;
  headers: Headers;
  redirects: string[];
  /** Empty where there is a `file`. */
  html: string;
  /** The bytes of a response that was no web page, such as a PDF, JSON or a download. */
  file?: Buffer;
  /** In base64. */
  screenshot?: string;
  pdf?: string;
  responses?: CapturedResponse[];
};

/** Loads one URL in a browser, lets it settle, and captures it. */
export function renderPage(
  pool: BrowserPool,
  request: RenderRequest,
  operation: Operation,
): Promise<Rendered> {
  let hasActed = false;
  const tabRequest: TabRequest = {
    ...request,
    loadMedia: request.loadMedia || Boolean(request.screenshot || request.pdf),
    identity: mergeIdentities(request.identity, { viewport: request.screenshot?.viewport }),
    isRepeatable: () => !hasActed,
  };

  return pool.withTab(tabRequest, operation, async (tab) => {
    const stopRecording = request.responses && recordResponses(tab.page, request.responses, operation);
    tab.navigation.takesFiles = true;
    await tab.goto(request.url, operation);
    const hasArrived = await (request.arrive?.(tab, operation) ?? tab.settle(operation));
    if (hasArrived === false) return capture(tab, {}, operation);
    const file = fileOf(tab, request, operation);
    if (file) return { ...file, ...(stopRecording && { responses: await stopRecording() }) };
    tab.navigation.takesFiles = false;

    // An error page will never show what is waited for, and its status says more than a time-out.
    if (request.waitFor && (tab.navigation.response?.statusCode ?? 200) < 400) {
      await waitForSelector(tab.page, request.waitFor, operation);
      await tab.settle(operation);
    }
    if (request.act) {
      hasActed = true;
      await request.act(tab, operation);
      await tab.settle(operation);
    }
    const captured = await capture(tab, request, operation);
    return { ...captured, ...(stopRecording && { responses: await stopRecording() }) };
  });
}

async function capture(
  tab: Tab,
  { scroll, screenshot, pdf }: Partial<RenderRequest>,
  operation: Operation,
): Promise<Rendered> {
  if (scroll) await tab.scrollToEnd(scroll === true ? scrollLimitsSchema.parse({}) : scroll, operation);
  const { url, ...snapshot } = await tab.snapshot(operation, { hideConsent: true });
  return {
    finalUrl: url,
    ...snapshot,
    ...(screenshot && { screenshot: await takeScreenshot(tab.page, screenshot, operation) }),
    ...(pdf && { pdf: await printPdf(tab.page, pdf, operation) }),
  };
}

function fileOf({ navigation }: Tab, request: RenderRequest, operation: Operation): Rendered | undefined {
  const { file, response, redirects } = navigation;
  if (!file || !response) return undefined;
  const { url, statusCode, headers } = response;
  const fault = `The response is ${headers['content-type'] ?? 'empty'}, not a web page`;
  if (request.act && statusCode < 400) {
    throw new GannetError('unsupported_content', `${fault}, so the actions cannot run. Leave them out.`);
  }
  if (request.screenshot || request.pdf || request.waitFor || request.scroll) {
    operation.warn('not_a_page', `${fault}, so screenshot, pdf, waitFor and scroll do not apply.`);
  }
  return { finalUrl: url, statusCode, headers, redirects, html: '', file };
}
