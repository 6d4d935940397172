import { type AnyNode, type Element, isTag } from 'domhandler';
import { type HtmlDocument, selectAll, selectOne } from '../content/index.js';
import type { Warning } from '../core/index.js';

const DISABLED = '[disabled], [aria-disabled="true"], .disabled';

/** Where a list goes on. The selector may find the link itself, or something around it or inside it. */
export function nextLinkOf(
  document: HtmlDocument,
  selector: string,
  isFirstPage: boolean,
): { url?: string; warning?: Warning } {
  const matches = selectAll(selector, document.browserRoot);
  const disabled = new Set(selectAll(DISABLED, document.browserRoot));
  for (const match of matches.filter((element) => !disabled.has(element))) {
    const href = linkAt(match)?.attribs.href?.trim();
    const url = href && href !== '#' ? document.resolve(href) : undefined;
    if (url && /^https?:/.test(url) && url !== document.url) return { url };
  }
  // On a later page, no link is simply the end of the list.
  if (!isFirstPage || matches.some((match) => disabled.has(match))) return {};
  const message =
    matches.length === 0
      ? `Nothing matches the next-page selector "${selector}". Check it, unless the list has only one page.`
      : `"${selector}" matches, but not a link to another page. A button needs a flow that clicks it.`;
  return { warning: { code: 'next_page_not_found', message } };
}

function linkAt(element: Element): Element | undefined {
  for (let node: AnyNode | null = element; node; node = node.parent) {
    if (isTag(node) && node.attribs.href !== undefined) return node;
  }
  return selectOne('a[href]', element);
}
