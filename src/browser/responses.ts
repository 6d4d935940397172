import type { Page, Request, Response } from 'playwright-core';
import type { Operation } from '../core/index.js';
import { MAX_RESPONSE_BYTES, MAX_RESPONSES, MAX_RESPONSES_BYTES } from './limits.js';
import type { CapturedResponse } from './schema.js';
import { urlMatcher } from './url-pattern.js';

/** What some APIs put before their JSON, so that it cannot run as a script. */
const GUARD_PREFIX = /^\uFEFF?(?:\)\]\}',?|for ?\(;;\);|while ?\(1\);)?/;

/** Keeps a page's JSON calls from now on. The function returned stops, and gives those that have ended, in order. */
export function recordResponses(
  page: Page,
  patterns: string[],
  operation: Operation,
): () => Promise<CapturedResponse[]> {
  const matches = urlMatcher(patterns.length > 0 ? patterns : ['*']);
  const readings: Promise<CapturedResponse[]>[] = [];
  let count = 0;
  let bytes = 0;

  const drop = (reason: string): [] => {
    operation.warn('response_dropped', `${reason} Narrow the patterns in "responses".`);
    return [];
  };

  async function read(response: Response): Promise<CapturedResponse[]> {
    const url = response.url();
    const tooLarge = `The response of ${url.slice(0, 200)} is over ${MAX_RESPONSE_BYTES / 1e6} MB.`;
    if (count >= MAX_RESPONSES) return drop(`Only the first ${MAX_RESPONSES} responses were kept.`);
    if (Number(response.headers()['content-length']) > MAX_RESPONSE_BYTES) return drop(tooLarge);
    const content = await response.body().catch(() => undefined);
    if (!content)
      return drop(`The browser let go of the response of ${url.slice(0, 200)} before it was read.`);
    if (content.length > MAX_RESPONSE_BYTES) return drop(tooLarge);
    const body = parsed(content.toString());
    if (body === undefined) return [];
    if (++count > MAX_RESPONSES) return drop(`Only the first ${MAX_RESPONSES} responses were kept.`);
    bytes += content.length;
    if (bytes > MAX_RESPONSES_BYTES)
      return drop(`Only ${MAX_RESPONSES_BYTES / 1e6} MB of responses were kept.`);
    return [{ url, method: response.request().method(), statusCode: response.status(), body }];
  }

  const onFinished = (request: Request): void => {
    const response = request.existingResponse();
    if (!response || !['fetch', 'xhr'].includes(request.resourceType()) || !matches(request.url())) return;
    const isRedirect = response.status() >= 300 && response.status() < 400;
    // JSON is often served as plain text or even as HTML, so only the body can tell.
    if (!isRedirect && /^$|json|text|javascript/i.test(response.headers()['content-type'] ?? '')) {
      readings.push(read(response));
    }
  };
  page.on('requestfinished', onFinished);
  return async () => {
    page.off('requestfinished', onFinished);
    return (await operation.race(Promise.all(readings))).flat();
  };
}

function parsed(text: string): unknown {
  try {
    return JSON.parse(text.replace(GUARD_PREFIX, ''));
  } catch {
    return undefined;
  }
}
