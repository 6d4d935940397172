import type { HtmlDocument } from './document.js';
import { MAX_URL_LENGTH } from './limits.js';

const UNSAFE_SCHEME = /^(?:javascript|vbscript|data|blob|about|file):/;

/** An address fit to be written out: absolute where the page has a base, and never one that runs or embeds. */
export function safeAddress(href: string | undefined, document: HtmlDocument): string | undefined {
  if (href === undefined || href.length > MAX_URL_LENGTH) return undefined;
  const url = document.resolve(href);
  if (url !== undefined) return UNSAFE_SCHEME.test(url) ? undefined : url;
  const isRelative = !document.baseUrl && URL.canParse(href, 'https://base.invalid/');
  return isRelative ? href.trim().replace(/[\t\n\r]/g, '') : undefined;
}
