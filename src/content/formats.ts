import { z } from 'zod';
import type { Block } from './blocks/index.js';
import type { HtmlDocument } from './document.js';
import { pageLinks } from './links.js';
import type { View } from './view.js';
import { writeImages, writeTables } from './writers/data.js';
import { writeHtml } from './writers/html.js';
import { writeMarkdown } from './writers/markdown.js';
import { writeText } from './writers/text.js';

/** What a format is written from. The selected content, as nodes or as blocks, is worked out on first use. */
export type Material = { document: HtmlDocument; view(): View; blocks(): Block[] };

type Format<Value> = { shape: z.ZodType; write(material: Material): Value };

/** `shape` describes the value in the OpenAPI document. */
function format<Value>(shape: z.ZodType, write: Format<Value>['write']): Format<Value> {
  return { shape, write };
}

const record = z.record(z.string(), z.unknown());

/** What can be made from a document alone, with no browser. Every way in takes its list from here. */
export const FORMATS = {
  markdown: format(z.string(), ({ blocks }) => writeMarkdown(blocks())),
  text: format(z.string(), ({ blocks }) => writeText(blocks())),
  html: format(z.string(), ({ view, document }) => writeHtml(view(), document)),
  rawHtml: format(z.string(), ({ document }) => document.original),
  links: format(z.array(z.string()), ({ document }) => pageLinks(document).map(({ url }) => url)),
  images: format(z.array(z.string()), ({ blocks }) => writeImages(blocks())),
  tables: format(z.array(record), ({ blocks }) => writeTables(blocks())),
  structured: format(record, ({ document }) => document.structured),
};

export type ContentFormat = keyof typeof FORMATS;

export type Formats = { [Name in ContentFormat]: ReturnType<(typeof FORMATS)[Name]['write']> };

export const CONTENT_FORMATS = Object.keys(FORMATS) as ContentFormat[];
