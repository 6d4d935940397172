import { type BrowserPool, type RenderRequest, renderPage } from '../browser/index.js';
import { pdfSchema, screenshotSchema } from '../browser/schema.js';
import type { Operation } from '../core/index.js';
import type { ActionsOptions, ActionsOutcome } from '../flow/index.js';
import type { Way } from '../net/index.js';
import type { Fetched } from './fetched.js';
import type { Captures } from './page.js';
import type { ScrapeSettings } from './schema.js';

type Access = Way & Pick<RenderRequest, 'url' | 'headers' | 'scope' | 'beforeRequest' | 'afterRequest'>;

export async function fetchInBrowser(
  pool: BrowserPool,
  access: Access,
  settings: ScrapeSettings,
  operation: Operation,
  { onActing, ...options }: ActionsOptions & { onActing(): void },
): Promise<{ fetched: Fetched; captures: Captures; isAllContent: boolean }> {
  const flow = settings.actions?.length ? await import('../flow/index.js') : undefined;
  const steps = (await flow?.checkActions(settings.actions ?? [], options)) ?? [];
  let outcome: ActionsOutcome | undefined;
  const act: RenderRequest['act'] =
    flow &&
    (async (tab, part) => {
      onActing();
      outcome = await flow.runActions(tab, steps, part, options);
    });

  const { finalUrl, redirects, statusCode, headers, html, file, ...rendered } = await renderPage(
    pool,
    // Steps may aim at an image, or take a screenshot.
    { ...access, ...workOf(settings), act, loadMedia: act !== undefined },
    operation,
  );
  const { html: items, data = {}, artifacts = [] } = outcome ?? {};
  const hasGathered = Object.keys(data).length > 0 || artifacts.length > 0;
  const captures = { ...rendered, ...(hasGathered && { actions: { data, artifacts } }) };
  const content = file
    ? { contentType: headers['content-type'], body: file }
    : { contentType: 'text/html; charset=utf-8', body: Buffer.from(items ?? html) };
  const fetchedAt = new Date().toISOString();
  return {
    fetched: { engine: 'browser', finalUrl, redirects, statusCode, headers, ...content, fetchedAt },
    captures,
    isAllContent: items !== undefined,
  };
}

/** A capture is asked for by its format, by its options, or by both. */
function workOf({
  formats,
  waitFor,
  scroll,
  block,
  screenshot,
  pdf,
  responses,
}: ScrapeSettings): Partial<RenderRequest> {
  return {
    waitFor,
    scroll,
    block,
    screenshot: screenshot ?? (formats.includes('screenshot') ? screenshotSchema.parse({}) : undefined),
    pdf: pdf ?? (formats.includes('pdf') ? pdfSchema.parse({}) : undefined),
    responses: responses ?? (formats.includes('responses') ? [] : undefined),
  };
}
