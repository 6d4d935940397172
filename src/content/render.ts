import type { AnyNode } from 'domhandler';
import { lazy, type Warning } from '../core/index.js';
import { readBlocks } from './blocks/index.js';
import type { HtmlDocument } from './document.js';
import { type ContentFormat, FORMATS, type Formats } from './formats.js';
import type { Metadata } from './metadata/index.js';
import { type SelectionOptions, selectContent } from './selection.js';
import { View } from './view.js';
import { writeMarkdown } from './writers/markdown.js';

export type ContentOptions = SelectionOptions & { formats: readonly ContentFormat[] };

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
  const formats: Partial<Formats> = Object.fromEntries(
    options.formats.map((format) => [format, FORMATS[format].write({ document, view, blocks })]),
  );
  return { ...formats, metadata: document.metadata, warnings };
}

/** One node of `document` as Markdown. */
export function toMarkdown(node: AnyNode, document: HtmlDocument): string {
  return writeMarkdown(readBlocks(new View(node), document));
}
