import type { Document, ParentNode } from 'domhandler';
import { isRecord } from '../../core/index.js';
import { parseFast } from '../dom/fast-parser.js';
import { findElement, rawTextOf } from '../dom/nodes.js';
import { linkedEntities } from '../metadata/index.js';
import type { PageFacts } from './survey.js';

/** The content that a page with none on show carries as data, for its script to display. */
export function embeddedContent(root: ParentNode, { metadata, structured }: PageFacts): Document | undefined {
  const body = discoursePosts(root) || articleBody(structured.jsonLd);
  return body ? parseFast(`<h1>${escapeText(metadata.title ?? '')}</h1>${body}`) : undefined;
}

/** Discourse, the forum software, sends a topic as JSON within JSON. */
function discoursePosts(root: ParentNode): string {
  const holder = findElement(root, ({ attribs }) => attribs.id === 'data-preloaded');
  const preloaded = holder && recordIn(holder.attribs['data-preloaded'] ?? rawTextOf(holder));
  const [, topic] = Object.entries(preloaded ?? {}).find(([key]) => /^topic_\d+$/.test(key)) ?? [];
  const stream = recordIn(topic)?.post_stream;
  const posts = isRecord(stream) && Array.isArray(stream.posts) ? stream.posts.filter(isRecord) : [];
  return posts
    .map(({ username, cooked }) =>
      typeof username === 'string' && typeof cooked === 'string'
        ? `<article><p><b>${escapeText(username)}</b></p>${cooked}</article>`
        : '',
    )
    .join('');
}

function articleBody(jsonLd: readonly unknown[]): string {
  const body = linkedEntities(jsonLd).find(({ properties }) => properties.articleBody)?.properties
    .articleBody;
  if (typeof body !== 'string') return '';
  return /<\/p>/i.test(body) ? body : `<p>${escapeText(body).replace(/\n+/g, '<p>')}`;
}

/** Data that is not what it seemed to be is simply not content. */
function recordIn(json: unknown): Record<string, unknown> | undefined {
  try {
    const value: unknown = JSON.parse(String(json));
    return isRecord(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

function escapeText(text: string): string {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
}
