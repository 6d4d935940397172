import { serve } from './scoped.js';
import type { Routes } from './site.js';

/**
 * Serves `count` pages as a tree: `/0` links to `/1`, `/2` and `/3`, and so on. `onPage` may hold an
 * answer back, by returning a promise.
 */
export async function serveTree(
  count: number,
  onPage: (page: number) => unknown = () => undefined,
  routes: Routes = {},
) {
  const site = await serve({
    '*': async ({ path }) => {
      const page = Number(path.slice(1));
      if (!(page < count)) return { status: 404 };
      await onPage(page);
      const links = [1, 2, 3].map((child) => 3 * page + child).filter((child) => child < count);
      const text = `The words of page ${page}. `.repeat(100);
      return `<title>Page ${page}</title><p>${text}</p>${links.map((child) => `<a href="/${child}">on</a>`).join('')}`;
    },
    ...routes,
  });
  const urls = Array.from({ length: count }, (_, page) => site.url(`/${page}`));
  return {
    ...site,
    start: site.url('/0'),
    /** Of all its pages, sorted. */
    urls: urls.sort(),
    pageRequests: () => site.requests.filter(({ path }) => /^\/\d+$/.test(path)).length,
  };
}
