import type { CDPSession, Page } from 'playwright-core';
import { type Headers, headersFor } from '../net/index.js';
import type { Visit } from './navigation.js';
import { ownHeadersOf } from './tab-request.js';
import { urlMatcher } from './url-pattern.js';

const MEDIA_TYPES = ['Image', 'Font', 'Media'] as const;

/** Stands in for a blocked image. A failed one would make pages swap in their own "missing" picture. */
const BLANK_IMAGE = {
  responseCode: 200,
  responseHeaders: [
    { name: 'content-type', value: 'image/gif' },
    { name: 'access-control-allow-origin', value: '*' },
  ],
  body: 'R0lGODlhAQABAIAAAAAAAP///yH5BAEAAAAALAAAAAABAAEAAAIBRAA7',
};

type HeaderEntry = { name: string; value: string };

type Paused = {
  requestId: string;
  frameId: string;
  resourceType: string;
  request: { url: string; urlFragment?: string; headers: Headers };
  responseStatusCode?: number;
  responseHeaders?: HeaderEntry[];
  responseErrorReason?: string;
};

/**
 * Filters one page's requests. It speaks to the browser directly because Playwright's routes miss
 * redirects, turn the cache off and pause every request.
 */
export class DevToolsFilter {
  /** Absent between visits, when the page may request nothing. */
  visit: Visit | undefined;
  readonly #session: CDPSession;
  readonly #mainFrameId: string;
  #patterns = '';
  #isBlocked: (url: string) => boolean = () => false;

  private constructor(session: CDPSession, mainFrameId: string) {
    this.#session = session;
    this.#mainFrameId = mainFrameId;
    // The browser rejects an answer when the page has dropped the request or closed. Nobody waits for it then.
    session.on('Fetch.requestPaused', (paused) => this.#answer(paused).catch(() => undefined));
  }

  static async attach(page: Page): Promise<DevToolsFilter> {
    const session = await page.context().newCDPSession(page);
    const { targetInfo } = await session.send('Target.getTargetInfo');
    return new DevToolsFilter(session, targetInfo.targetId);
  }

  async begin(visit: Visit): Promise<void> {
    const { block = [], loadMedia } = visit.request;
    this.visit = visit;
    this.#isBlocked = urlMatcher(block);
    const seesAll = block.length > 0 || Object.keys(ownHeadersOf(visit.request)).length > 0;
    const types = ['Document' as const, ...(loadMedia ? [] : MEDIA_TYPES)];
    const patterns = [
      ...(seesAll ? [{}] : types.map((resourceType) => ({ resourceType }))),
      { resourceType: 'Document' as const, requestStage: 'Response' as const },
    ];
    if (this.#patterns === JSON.stringify(patterns)) return;
    this.#patterns = JSON.stringify(patterns);
    await this.#session.send('Fetch.enable', { patterns });
  }

  async #answer(paused: Paused): Promise<unknown> {
    const { requestId, resourceType } = paused;
    if (!this.visit) return this.#abort(requestId);
    const { request, navigation } = this.visit;
    const url = new URL(paused.request.url + (paused.request.urlFragment ?? ''));
    const isMain = resourceType === 'Document' && paused.frameId === this.#mainFrameId;

    if (paused.responseStatusCode !== undefined || paused.responseErrorReason) {
      const { responseStatusCode: statusCode, responseHeaders = [] } = paused;
      if (
        isMain &&
        statusCode &&
        navigation.receive({ url: url.href, statusCode, headers: joined(responseHeaders) })
      ) {
        await navigation.takeFile(this.#session, requestId);
        return this.#abort(requestId);
      }
      if (isMain && statusCode && navigation.error) return this.#abort(requestId);
      return this.#session.send('Fetch.continueRequest', { requestId });
    }

    if (isMain ? !(await navigation.admit(url)) : this.#isBlocked(url.href)) return this.#abort(requestId);
    if (!request.loadMedia && MEDIA_TYPES.some((type) => type === resourceType)) {
      if (resourceType !== 'Image') return this.#abort(requestId);
      return this.#session.send('Fetch.fulfillRequest', { requestId, ...BLANK_IMAGE });
    }
    // Headers set here hold for this one hop, so a redirect cannot carry them to another origin.
    const own = headersFor(ownHeadersOf(request), new URL(request.url), url);
    const headers = Object.keys(own).length > 0 ? withOwn(paused.request.headers, own, isMain) : undefined;
    return this.#session.send('Fetch.continueRequest', { requestId, headers });
  }

  #abort(requestId: string): Promise<unknown> {
    return this.#session.send('Fetch.failRequest', { requestId, errorReason: 'Aborted' });
  }
}

/** The user's `accept` is meant for the page, and would break its scripts' and styles' requests. */
function withOwn(sent: Headers, own: Headers, isMain: boolean): HeaderEntry[] {
  const merged = new Map(Object.entries(sent).map(([name, value]) => [name.toLowerCase(), value]));
  const stored = merged.get('cookie');
  for (const [name, value] of Object.entries(own)) if (isMain || name !== 'accept') merged.set(name, value);
  if (own.cookie) merged.set('cookie', mergeCookies(own.cookie, stored));
  return [...merged].map(([name, value]) => ({ name, value }));
}

/** A cookie that the site has since set replaces the user's of the same name. */
function mergeCookies(given: string, stored = ''): string {
  const pairs = `${given}; ${stored}`.split(/;\s*/).filter(Boolean);
  return [...new Map(pairs.map((pair) => [pair.replace(/=.*/, ''), pair])).values()].join('; ');
}

function joined(entries: HeaderEntry[]): Headers {
  const headers = new Map<string, string>();
  for (const entry of entries) {
    const name = entry.name.toLowerCase();
    const earlier = headers.get(name);
    if (name !== 'set-cookie') headers.set(name, earlier ? `${earlier}, ${entry.value}` : entry.value);
  }
  return Object.fromEntries(headers);
}
