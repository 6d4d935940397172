import type { BrowserContextOptions } from 'playwright-core';
import { getDomain } from 'tldts';
import {
  type CookieJar,
  credentialsOf,
  type Headers,
  type RequestHooks,
  type Route,
  userAgentOf,
} from '../net/index.js';
import type { Identity } from '../net/schema.js';

const VIEWPORTS = { desktop: { width: 1280, height: 800 }, mobile: { width: 412, height: 839 } };

/** The hooks are called for each request of the main frame: redirects and scripts' navigations too. */
export type TabRequest = RequestHooks & {
  /** Names the site. `headers` go to this origin only. */
  url: URL | string;
  route: Route;
  /** Copied into the tab, and what the page changes is copied back. */
  jar?: CookieJar;
  headers?: Headers;
  /** A job's id. Repeatable work of one scope and site may get a tab that such work used before. */
  scope?: string;
  /** Whether the work so far only read, so that it may be done again after a crash. By default it may not. */
  isRepeatable?: () => boolean;
  block?: string[];
  /** Load images, fonts and media. */
  loadMedia?: boolean;
  /** False turns the page's scripts off. */
  javascript?: boolean;
  /** Open a window that a person can use, in a browser of its own. */
  visible?: boolean;
  /** Camoufox is started for this one tab. */
  browserType?: 'chromium' | 'camoufox';
  identity?: Identity;
  /** How long the route's proxy has to bring the first page's head. */
  patienceMs?: number;
};

/** What is fixed when a tab opens. */
export function contextOptionsOf({
  identity = {},
  headers,
  javascript = true,
}: TabRequest): BrowserContextOptions {
  const { device = 'desktop', viewport = VIEWPORTS[device], locale, timezone, location } = identity;
  return {
    javaScriptEnabled: javascript,
    userAgent: headers?.['user-agent'] ?? userAgentOf(identity),
    viewport,
    locale,
    timezoneId: timezone,
    ...(device === 'mobile' && { isMobile: true, hasTouch: true }),
    ...(location && { geolocation: location, permissions: ['geolocation'] }),
  };
}

/** Equal for requests that may use one tab in turn. */
export function reuseKeyOf(request: TabRequest): string | undefined {
  if (request.scope === undefined || request.visible || !request.isRepeatable?.()) return undefined;
  const { hostname } = new URL(request.url);
  const site = getDomain(hostname, { allowPrivateDomains: true }) ?? hostname;
  // The tab's cache holds what was let through, and what these headers were answered with.
  const { scope, route, jar, loadMedia = false, block = [], headers = {} } = request;
  return JSON.stringify([
    scope,
    site,
    route.key,
    contextOptionsOf(request),
    loadMedia,
    block,
    headers,
    jar?.origins,
  ]);
}

export function ownHeadersOf({ url, headers }: TabRequest): Headers {
  const { 'user-agent': _partOfIdentity, ...others } = headers ?? {};
  return { ...credentialsOf(new URL(url)), ...others };
}
