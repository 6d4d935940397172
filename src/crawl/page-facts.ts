import { createHash } from 'node:crypto';
import type { HtmlDocument } from '../content/index.js';
import type { Warning } from '../core/index.js';
import { directivesOf } from './directives.js';
import { MAX_LINKS_PER_PAGE } from './limits.js';
import { linkTargets, withoutFragment } from './links.js';
import { nextLinkOf } from './next-link.js';
import { outlineOf } from './traps/index.js';
import { isToken, maybeSessionName } from './url-key.js';

/** What a crawl needs to know of a page. It is plain data, so that a worker thread can send it. */
export type PageFacts = {
  /** Without their fragments, other than hash routes. In a list crawl, only the next page. */
  links: string[];
  /** Those that are linked only with `rel="nofollow"`. */
  nofollowLinks: string[];
  nofollow: boolean;
  noindex: boolean;
  /** The same for two copies of a page, even if their links carry different session ids. */
  contentKey: string;
  outline?: string;
  warnings: Warning[];
};

export type FactOptions = { headers?: Record<string, string>; nextSelector?: string; isSeed?: boolean };

export function readPageFacts(document: HtmlDocument, options: FactOptions = {}): PageFacts {
  const { headers, nextSelector, isSeed = false } = options;
  const { nofollow, noindex } = directivesOf(document, headers?.['x-robots-tag']);
  const warnings: Warning[] = [];
  if (noindex) warnings.push({ code: 'noindex', message: 'This page asks not to be indexed.' });
  const facts = { nofollow, noindex, contentKey: contentKeyOf(document.html), warnings };

  if (nextSelector !== undefined) {
    const { url, warning } = nextLinkOf(document, nextSelector, isSeed);
    if (warning) warnings.push(warning);
    return { ...facts, links: url ? [withoutFragment(url)] : [], nofollowLinks: [] };
  }

  const all = [...linkTargets(document)];
  if (all.length > MAX_LINKS_PER_PAGE) {
    const message = `Only the first ${MAX_LINKS_PER_PAGE} of this page's ${all.length} links were considered.`;
    warnings.push({ code: 'too_many_links', message });
  }
  const links: string[] = [];
  const nofollowLinks: string[] = [];
  for (const [url, link] of all.slice(0, MAX_LINKS_PER_PAGE))
    (link.nofollow ? nofollowLinks : links).push(url);
  const outline = document.url === undefined ? undefined : outlineOf(document, new URL(document.url), links);
  return { ...facts, links, nofollowLinks, outline };
}

function contentKeyOf(html: string): string {
  const stable = html.replace(/href=["'][^"'?;<>]{0,2000}[?;][^"'<>]{0,2000}/g, (href) =>
    href.replace(/(?<=[?&;])([\w-]+)=([^&#]*)/g, (pair, name, value) =>
      isToken(value) || maybeSessionName(name) ? name : pair,
    ),
  );
  return `content ${createHash('sha1').update(stable).digest('base64url')}`;
}
