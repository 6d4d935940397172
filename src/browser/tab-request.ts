import { getDomain } from 'tldts';
import { type CookieJar, type Headers, type RequestHooks, type Route, USER_AGENT } from '../net/index.js';
import type { Viewport } from './schema.js';

const DEFAULT_VIEWPORT: Viewport = { width: 1280, height: 800 };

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
  viewport?: Viewport;
  userAgent?: string;
};

/** What is fixed when a tab opens. */
export function identityOf(request: TabRequest): {
  viewport: Viewport;
  userAgent: string;
  javaScriptEnabled: boolean;
} {
  return {
    javaScriptEnabled: request.javascript ?? true,
    viewport: request.viewport ?? DEFAULT_VIEWPORT,
    userAgent: request.userAgent ?? request.headers?.['user-agent'] ?? USER_AGENT,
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
    identityOf(request),
    loadMedia,
    block,
    headers,
    jar?.origins,
  ]);
}
