import type { HtmlDocument } from './document.js';
import { findElements } from './dom/nodes.js';
import { textOf } from './dom/text.js';

export type PageLink = { url: string; text: string; nofollow: boolean };

/** Every HTTP link of the whole page, once each, in document order. */
export function pageLinks(document: HtmlDocument): PageLink[] {
  const links = new Map<string, PageLink>();
  for (const element of findElements(document.root, ({ name }) => name === 'a' || name === 'area')) {
    const { href, rel = '' } = element.attribs;
    const url = href === undefined ? undefined : document.resolve(href);
    if (!url || !/^https?:/.test(url) || links.has(url)) continue;
    links.set(url, { url, text: textOf(element), nofollow: /\bnofollow\b/i.test(rel) });
  }
  return [...links.values()];
}
