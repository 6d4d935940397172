import type { AnyNode } from 'domhandler';
import type { Warning } from '../core/index.js';
import type { HtmlDocument } from './document.js';
import { textOf } from './dom/text.js';
import { pageLinks } from './links.js';
import type { Metadata } from './metadata/index.js';
import type { ContentFormat } from './schema.js';
import type { Structured } from './structured/index.js';

export type ContentOptions = {
  formats: readonly ContentFormat[];
  onlyMainContent: boolean;
  includeTags?: readonly string[];
  excludeTags?: readonly string[];
  /** Fingerprints of the blocks that most pages of the site share. */
  siteFurniture?: ReadonlySet<number>;
};

export type Table = { caption?: string; headers: string[]; rows: Record<string, string>[] };

/** Only the formats asked for are present. */
export type Content = {
  markdown?: string;
  text?: string;
  html?: string;
  rawHtml?: string;
  links?: string[];
  images?: string[];
  tables?: Table[];
  structured?: Structured;
  metadata: Metadata;
  warnings: Warning[];
};

export function renderContent(document: HtmlDocument, { formats }: ContentOptions): Content {
  const content: Content = { metadata: document.metadata, warnings: [] };
  if (formats.includes('markdown')) content.markdown = toMarkdown(document.root, document);
  if (formats.includes('text')) content.text = textOf(document.root);
  if (formats.includes('rawHtml')) content.rawHtml = document.html;
  if (formats.includes('links')) content.links = pageLinks(document).map(({ url }) => url);
  if (formats.includes('structured')) content.structured = document.structured;
  return content;
}

export function toMarkdown(node: AnyNode, _document: HtmlDocument): string {
  return textOf(node).replace(/[\\`*_[\]<]/g, '\\$&');
}
