import type { AnyNode } from 'domhandler';
import { lazy, type Warning } from '../core/index.js';
import { readBlocks } from './blocks/index.js';
import type { HtmlDocument } from './document.js';
import { pageLinks } from './links.js';
import type { Metadata } from './metadata/index.js';
import type { ContentFormat } from './schema.js';
import { type SelectionOptions, selectContent } from './selection.js';
import type { Structured } from './structured/index.js';
import { View } from './view.js';
import { type Table, writeImages, writeTables } from './writers/data.js';
import { writeHtml } from './writers/html.js';
import { writeMarkdown } from './writers/markdown.js';
import { writeText } from './writers/text.js';

export type ContentOptions = SelectionOptions & { formats: readonly ContentFormat[] };

type Formats = {
  markdown: string;
  text: string;
  html: string;
  rawHtml: string;
  links: string[];
  images: string[];
  tables: Table[];
  structured: Structured;
};

/** Only the formats asked for are present. */
export type Content = Partial<Formats> & { metadata: Metadata; warnings: Warning[] };

export function renderContent(document: HtmlDocument, options: ContentOptions): Content {
  const warnings = [...document.warnings];
  const view = lazy(() => {
    const selected = selectContent(document, options);
    warnings.push(...selected.warnings);
    return selected.view;
  });
  const blocks = lazy(() => readBlocks(view(), document));
  const writers: { [Format in ContentFormat]: () => Formats[Format] } = {
    markdown: () => writeMarkdown(blocks()),
    text: () => writeText(blocks()),
    html: () => writeHtml(view(), document),
    rawHtml: () => document.original,
    links: () => pageLinks(document).map(({ url }) => url),
    images: () => writeImages(blocks()),
    tables: () => writeTables(blocks()),
    structured: () => document.structured,
  };
  const formats: Partial<Formats> = Object.fromEntries(
    options.formats.map((format) => [format, writers[format]()]),
  );
  return { ...formats, metadata: document.metadata, warnings };
}

/** One node of `document` as Markdown. */
export function toMarkdown(node: AnyNode, document: HtmlDocument): string {
  return writeMarkdown(readBlocks(new View(node), document));
}

/** One node of `document` as plain text that keeps its lines, unlike `textOf`. */
export function toText(node: AnyNode, document: HtmlDocument): string {
  return writeText(readBlocks(new View(node), document));
}
