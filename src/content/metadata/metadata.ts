import type { ParentNode } from 'domhandler';
import { authorOf } from './author.js';
import { type Clues, gatherClues } from './clues.js';
import { modifiedAtOf, publishedAtOf } from './date.js';
import { linkedEntities, linkedText } from './linked-data.js';
import { titleOf } from './title.js';

/** What a page says about itself. A field that the page does not give is absent. */
export type Metadata = {
  /** The page's own headline, without the site's name. */
  title?: string;
  description?: string;
  /** A language tag such as `en` or `pt-BR`. */
  language?: string;
  /** Several authors are joined by commas. */
  author?: string;
  /** ISO 8601: a day, with the time and offset where the page gives them. */
  publishedAt?: string;
  modifiedAt?: string;
  canonicalUrl?: string;
  siteName?: string;
  /** The Open Graph type, such as `article` or `product`. */
  type?: string;
  image?: string;
  favicon?: string;
  keywords?: string[];
  /** The directives of `<meta name="robots">` in lower case, such as `noindex` and `nofollow`. */
  robots?: string[];
};

export type MetadataContext = {
  url?: string | undefined;
  /** Makes a link of the page absolute. */
  resolve(href: string): string | undefined;
  structured: { jsonLd: readonly unknown[] };
};

export function readMetadata(root: ParentNode, context: MetadataContext): Metadata {
  const clues = gatherClues(root);
  const entities = linkedEntities(context.structured.jsonLd);
  const address = (href: string | undefined): string | undefined => href && context.resolve(href);
  const siteName =
    clues.meta('og:site_name', 'application-name') ??
    linkedText(
      entities.filter((entity) => entity.types.includes('WebSite')),
      'name',
    );

  const metadata: Metadata = {
    title: titleOf(clues, entities, { siteName, url: context.url }),
    description:
      clues.meta('description', 'og:description', 'twitter:description', 'dc.description') ??
      linkedText(
        entities.filter((entity) => entity.isSubject),
        'description',
      ),
    language: languageOf(clues),
    author: authorOf(clues, entities),
    publishedAt: publishedAtOf(clues, entities, context.url),
    modifiedAt: modifiedAtOf(clues, entities),
    canonicalUrl: address(clues.links.get('canonical') ?? clues.meta('og:url')),
    siteName,
    type: clues.meta('og:type')?.toLowerCase(),
    image: address(clues.meta('og:image', 'og:image:url', 'twitter:image') ?? clues.links.get('image_src')),
    favicon: address(clues.links.get('icon') ?? clues.links.get('apple-touch-icon')),
    keywords: listOf(clues.meta('keywords', 'news_keywords'), /[,;，、]/),
    robots: listOf(clues.metas.get('robots')?.join().toLowerCase().replace(/:\s+/g, ':'), /[,\s]/),
  };
  return Object.fromEntries(Object.entries(metadata).filter(([, value]) => value));
}

function languageOf(clues: Clues): string | undefined {
  const declared = clues.language || clues.meta('content-language', 'og:locale', 'dc.language', 'language');
  return declared?.replaceAll('_', '-').match(/^[a-z]{2,3}(?:-[a-z\d]{2,8})*(?![a-z])/i)?.[0];
}

function listOf(text: string | undefined, separator: RegExp): string[] | undefined {
  const items = new Set(text?.split(separator).map((item) => item.trim()));
  items.delete('');
  return items.size > 0 ? [...items] : undefined;
}
