import type { Element } from 'domhandler';
import type { HtmlDocument } from './document.js';
import { findElement, walk } from './dom/nodes.js';
import { collapseSpaces, textOf } from './dom/text.js';
import { MAX_URL_LENGTH } from './limits.js';

/** `nofollow` only if every link to the address says so. */
export type PageLink = { url: string; text: string; nofollow: boolean };

/** Every HTTP link of the whole page, hidden or not, once each, in document order. */
export function pageLinks(document: HtmlDocument): PageLink[] {
  const links = new Map<string, PageLink>();
  walk(document.root, (element) => {
    const url = targetOf(element, document);
    if (url !== undefined) {
      const link = links.get(url) ?? { url, text: '', nofollow: true };
      link.text ||= labelOf(element);
      link.nofollow &&= /\bnofollow\b/i.test(element.attribs.rel ?? '');
      links.set(url, link);
    }
    return element.name !== 'template';
  });
  return [...links.values()];
}

function targetOf({ name, attribs }: Element, document: HtmlDocument): string | undefined {
  if (name !== 'a' && name !== 'area' && name !== 'frame') return undefined;
  const href = name === 'frame' ? attribs.src : attribs.href;
  const url = href === undefined ? undefined : document.resolve(href);
  return url !== undefined && /^https?:/.test(url) && url.length <= MAX_URL_LENGTH ? url : undefined;
}

function labelOf(link: Element): string {
  const { alt, title, 'aria-label': label } = link.attribs;
  return (
    textOf(link) ||
    collapseSpaces(
      label ?? alt ?? findElement(link, ({ name }) => name === 'img')?.attribs.alt ?? title ?? '',
    )
  );
}
