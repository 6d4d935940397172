import { type BrowserPool, type RenderRequest, renderPage } from '../browser/index.js';
import { pdfSchema, screenshotSchema } from '../browser/schema.js';
import type { Operation } from '../core/index.js';
import type { Fetched } from './fetched.js';
import type { Captures } from './page.js';
import type { ScrapeSettings } from './schema.js';

type Access = Pick<
  RenderRequest,
  'url' | 'route' | 'jar' | 'headers' | 'scope' | 'beforeRequest' | 'afterRequest'
>;

export async function fetchInBrowser(
  pool: BrowserPool,
  access: Access,
  settings: ScrapeSettings,
  operation: Operation,
): Promise<{ fetched: Fetched; captures: Captures }> {
  const { finalUrl, redirects, statusCode, headers, html, file, ...captures } = await renderPage(
    pool,
    { ...access, ...workOf(settings) },
    operation,
  );
  const content = file
    ? { contentType: headers['content-type'], body: file }
    : { contentType: 'text/html; charset=utf-8', body: Buffer.from(html) };
  const fetchedAt = new Date().toISOString();
  return {
    fetched: { engine: 'browser', finalUrl, redirects, statusCode, headers, ...content, fetchedAt },
    captures,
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
