import type { Element } from 'domhandler';
import { rawTextOf, walk } from '../dom/nodes.js';
import type { ScannedDocument } from '../dom/scanned.js';
import { readJsonLd } from './json-ld.js';
import { type MicrodataItem, type Page, readMicrodata } from './microdata.js';
import { Properties } from './properties.js';

export type { MicrodataItem, MicrodataValue } from './microdata.js';

/** What a page says about itself in markup meant for machines. */
export type Structured = {
  /** Each top-level object as written; `@graph` is left as it is. */
  jsonLd: Record<string, unknown>[];
  /** Top-level items. A property that is given more than once is a list. */
  microdata: MicrodataItem[];
  /** By full name, such as `og:title` or `article:author`. A property that is given more than once is a list. */
  openGraph: Record<string, string | string[]>;
};

const OPEN_GRAPH = /^(?:og|article|book|profile|product|music|video|place|business):/;

export function jsonLdOf(root: ScannedDocument): Structured['jsonLd'] {
  return root
    .elementsNamed('script')
    .filter(({ attribs }) => /^\s*application\/ld\+json/i.test(attribs.type ?? ''))
    .flatMap((script) => readJsonLd(rawTextOf(script)));
}

export function readStructured(page: Page & Pick<Structured, 'jsonLd'>): Structured {
  const scopes: Element[] = [];
  const openGraph = new Properties<string>();
  walk(page.root, (element) => {
    const { name, attribs } = element;
    if (attribs.itemscope !== undefined) scopes.push(element);
    if (name === 'meta') {
      const property = (attribs.property ?? attribs.name ?? '').trim().toLowerCase();
      const content = attribs.content?.trim();
      if (content && OPEN_GRAPH.test(property)) openGraph.add(property, content);
    }
  });
  return {
    jsonLd: page.jsonLd,
    microdata: readMicrodata(scopes, page),
    openGraph: openGraph.toObject(),
  };
}
