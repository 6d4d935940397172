import type { Page, Request, Response, Route } from 'playwright-core';
import { GannetError } from '../core/index.js';
import type { Visit } from './navigation.js';
import { ownHeadersOf } from './tab-request.js';
import { urlMatcher } from './url-pattern.js';

const MEDIA_TYPES = new Set(['image', 'font', 'media']);

/** Filters a page's requests with Playwright's own routes, for Firefox, which has no DevTools protocol. */
export class RouteFilter {
  visit: Visit | undefined;
  #isBlocked: (url: string) => boolean = () => false;

  private constructor(private readonly page: Page) {}

  static async attach(page: Page): Promise<RouteFilter> {
    const filter = new RouteFilter(page);
    page.on('response', (response) => filter.#receive(response));
    // The browser rejects an answer when the page has dropped the request or closed.
    await page.route('**/*', (route) => filter.#answer(route).catch(() => undefined));
    return filter;
  }

  async begin(visit: Visit): Promise<void> {
    // A route's headers would follow a redirect to any other site.
    if (Object.keys(ownHeadersOf(visit.request)).length > 0) {
      const message =
        'Camoufox cannot keep headers, or a login in the URL, to one site. Leave them out, or use Chromium.';
      throw new GannetError('invalid_request', message);
    }
    this.visit = visit;
    this.#isBlocked = urlMatcher(visit.request.block ?? []);
  }

  async #answer(route: Route): Promise<void> {
    return (await this.#admits(route.request())) ? route.continue() : route.abort('aborted');
  }

  async #admits(request: Request): Promise<boolean> {
    if (!this.visit) return false;
    if (this.#isMain(request)) return this.visit.navigation.admit(new URL(request.url()));
    const isUnwanted = !this.visit.request.loadMedia && MEDIA_TYPES.has(request.resourceType());
    return !isUnwanted && !this.#isBlocked(request.url());
  }

  #receive(response: Response): void {
    if (!this.#isMain(response.request())) return;
    this.visit?.navigation.receive({
      url: response.url(),
      statusCode: response.status(),
      headers: response.headers(),
    });
  }

  #isMain(request: Request): boolean {
    return request.isNavigationRequest() && request.frame() === this.page.mainFrame();
  }
}
