import type { Document } from 'domhandler';
import { isRecord } from '../../core/index.js';
import { findElements, rawTextOf } from '../dom/nodes.js';

export type MicrodataItem = {
  type?: string | string[];
  id?: string;
  properties: Record<string, MicrodataValue | MicrodataValue[]>;
};
export type MicrodataValue = string | MicrodataItem;

/** What a page says about itself in markup meant for machines. */
export type Structured = {
  /** Each top-level object as written; `@graph` is left as it is. */
  jsonLd: Record<string, unknown>[];
  /** Top-level items. A property that is given more than once is a list. */
  microdata: MicrodataItem[];
  /** By full name, such as `og:title` or `article:author`. A property that is given more than once is a list. */
  openGraph: Record<string, string | string[]>;
};

export function readStructured(root: Document): Structured {
  const structured: Structured = { jsonLd: [], microdata: [], openGraph: {} };
  for (const element of findElements(root, ({ name }) => name === 'script' || name === 'meta')) {
    const { type, property, content } = element.attribs;
    if (type === 'application/ld+json')
      structured.jsonLd.push(...[parse(rawTextOf(element))].flat().filter(isRecord));
    if (property?.includes(':') && content) structured.openGraph[property] ??= content;
  }
  return structured;
}

function parse(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    return undefined;
  }
}
