import type { Page, Request } from 'playwright-core';
import type { Visit } from './navigation.js';

const CODE_TYPES = new Set(['document', 'script', 'stylesheet']);

/** Decides on a page's requests, and tells the visit's navigation of the main frame's. */
export type Filter = { visit: Visit | undefined; begin(visit: Visit): Promise<void> };

/** Watches one page's requests. */
export class Traffic {
  /** Documents, scripts and styles on their way, with the time each set out. */
  readonly loading = new Map<Request, number>();
  readonly #page: Page;
  readonly #filter: Filter;
  #navigating: Request | undefined;
  /** The request of the document that the main frame shows, which may still be arriving. */
  #shown: Request | undefined;

  constructor(page: Page, filter: Filter) {
    this.#page = page;
    this.#filter = filter;
    page.on('request', (request) => {
      if (this.#isMainDocument(request)) this.#navigating = request;
      else if (CODE_TYPES.has(request.resourceType())) this.loading.set(request, performance.now());
    });
    page.on('framenavigated', (frame) => {
      if (frame !== page.mainFrame() || !this.#navigating?.existingResponse()) return;
      this.#shown = this.#navigating;
      this.#navigating = undefined;
      this.loading.clear();
    });
    page.on('requestfinished', (request) => this.loading.delete(request));
    page.on('requestfailed', (request) => {
      this.loading.delete(request);
      if (request !== (this.#navigating ?? this.#shown)) return;
      this.#navigating = undefined;
      this.visit?.navigation.fail(new URL(request.url()), request.failure()?.errorText ?? '');
    });
  }

  get visit(): Visit | undefined {
    return this.#filter.visit;
  }

  begin(visit: Visit): Promise<void> {
    this.#shown = undefined;
    this.loading.clear();
    return this.#filter.begin(visit);
  }

  /** Until the next visit, the page may request nothing. */
  end(): void {
    this.#filter.visit = undefined;
  }

  /** Whether the main frame has asked for a document that it does not show yet. */
  get isNavigating(): boolean {
    return this.#navigating !== undefined;
  }

  #isMainDocument(request: Request): boolean {
    return request.isNavigationRequest() && request.frame() === this.#page.mainFrame();
  }
}
