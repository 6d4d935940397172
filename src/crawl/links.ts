import { type HtmlDocument, walk } from '../content/index.js';
import { MAX_ADDRESS_LENGTH } from './limits.js';
import { isHashRoute } from './url-key.js';

const ADDRESS_ATTRIBUTES = new Map([
  ['a', 'href'],
  ['area', 'href'],
  ['frame', 'src'],
]);

/**
 * Each page that a document links to, and whether every link to it says nofollow. Most links of a
 * manual differ only in their fragments, so those go before the costly resolving.
 */
export function linkTargets(document: HtmlDocument): Map<string, { nofollow: boolean }> {
  const written = new Map<string, boolean>();
  walk(document.root, ({ name, attribs }) => {
    const attribute = ADDRESS_ATTRIBUTES.get(name);
    const href = attribute && attribs[attribute];
    if (href && href.length <= MAX_ADDRESS_LENGTH) {
      const page = withoutFragment(href);
      written.set(page, (written.get(page) ?? true) && /\bnofollow\b/i.test(attribs.rel ?? ''));
    }
    return name !== 'template';
  });

  const targets = new Map<string, { nofollow: boolean }>();
  for (const [href, nofollow] of written) {
    const url = document.resolve(href);
    if (url && /^https?:/.test(url))
      targets.set(url, { nofollow: nofollow && (targets.get(url)?.nofollow ?? true) });
  }
  return targets;
}

/** Keeps a hash route, which the scope may count as a page. */
export function withoutFragment(url: string): string {
  const start = url.indexOf('#');
  return start < 0 || isHashRoute(url.slice(start)) ? url : url.slice(0, start);
}
