import render from 'dom-serializer';
import type { Element } from 'domhandler';
import type { Locator } from 'playwright-core';
import { findElements, HtmlDocument, renderContent, toMarkdown } from '../../content/index.js';
import type { StepContext } from '../runtime/context.js';
import { stepFailed } from '../runtime/failure.js';
import type { Capture } from '../runtime/run.js';
import { takeSnapshot } from './snapshot.js';

/** A parser drops or misplaces these outside their parents. */
const WRAPPERS: Record<string, string[]> = {
  li: ['ul'],
  dt: ['dl'],
  dd: ['dl'],
  tr: ['table'],
  tbody: ['table'],
  td: ['table', 'tr'],
  th: ['table', 'tr'],
};

/** An element, or else the page's main content, as HTML that keeps its links in any other page. */
export async function capture(element: Locator | undefined, context: StepContext): Promise<Capture> {
  const url = context.frame.url();
  const { document, roots } = await takeSnapshot(element, context);
  if (!element)
    return { url, html: renderContent(document, { formats: ['html'], onlyMainContent: true }).html ?? '' };
  const [root] = roots;
  if (!root) throw stepFailed('The element disappeared before it could be captured.');
  for (const node of [root, ...findElements(root, () => true)]) makeLinksAbsolute(node, document);
  // Main content leaves out dialogs, and here one is what the user asked for.
  if (root.name === 'dialog') root.name = 'div';
  const wrap = (html: string, tag: string): string => `<${tag}>${html}</${tag}>`;
  return {
    url,
    html: (WRAPPERS[root.name] ?? []).reduceRight(wrap, render(root, { encodeEntities: 'utf8' })),
  };
}

export function markdownOf({ html, url }: Capture): string {
  const document = new HtmlDocument(html, url);
  return toMarkdown(document.root, document);
}

function makeLinksAbsolute({ attribs }: Element, document: HtmlDocument): void {
  for (const name of ['href', 'src', 'data-src']) {
    const link = attribs[name];
    if (link) attribs[name] = document.resolve(link) ?? link;
  }
}
