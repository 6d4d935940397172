import { type HtmlDocument, isElement } from '../content/index.js';

/** The language that a page declares. The `html` element is tried first, which spares reading the metadata. */
export function languageOf(document: HtmlDocument): string | undefined {
  return document.browserRoot.children.find(isElement)?.attribs.lang?.trim() || document.metadata.language;
}
