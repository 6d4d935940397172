import type { Document } from 'domhandler';
import { parseFast } from '../dom/fast-parser.js';
import { linkedEntities } from '../metadata/index.js';
import type { PageFacts } from './survey.js';

/** The content that a page with none on show carries as data, for its script to display. */
export function embeddedContent({ metadata, structured }: PageFacts): Document | undefined {
  const body = articleBody(structured.jsonLd);
  return body ? parseFast(`<h1>${escapeText(metadata.title ?? '')}</h1>${body}`) : undefined;
}

function articleBody(jsonLd: readonly unknown[]): string {
  const body = linkedEntities(jsonLd).find(({ properties }) => properties.articleBody)?.properties
    .articleBody;
  if (typeof body !== 'string') return '';
  return /<\/p>/i.test(body) ? body : `<p>${escapeText(body).replace(/\n+/g, '<p>')}`;
}

function escapeText(text: string): string {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
}
