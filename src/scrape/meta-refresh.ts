import type { HtmlDocument, SparsePage } from '../content/index.js';

/** A page that stays longer, or says more, is meant to be read. */
const MAX_DELAY_SECONDS = 5;
const MAX_TEXT = 400;

/** Where a page that is only a `<meta http-equiv="refresh">` leads. */
export function refreshTargetOf(document: HtmlDocument, page: SparsePage): string | undefined {
  if (page.textLength > MAX_TEXT) return undefined;
  const meta = document.root
    .elementsNamed('meta')
    .find(({ attribs }) => attribs['http-equiv']?.toLowerCase() === 'refresh');
  if (!meta || (meta.parent && 'name' in meta.parent && meta.parent.name === 'noscript')) return undefined;
  const [, delay, href] =
    /^\s*([\d.]+)\s*[;,]\s*(?:url\s*=\s*)?['"]?([^'"]+)/i.exec(meta.attribs.content ?? '') ?? [];
  const target = href && Number(delay) <= MAX_DELAY_SECONDS ? document.resolve(href) : undefined;
  return target && /^https?:/.test(target) && target !== document.url ? target : undefined;
}
