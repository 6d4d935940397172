import { type ContentOptions, type HtmlDocument, renderContent } from '../../content/index.js';
import { MAX_LINKED_DATA_LENGTH, MAX_SHOWN_URL_LENGTH } from '../limits.js';

/** A page as the model is shown it. */
export type PageBrief = {
  /** Stands before each part. */
  head: string;
  body: string;
  /** The long URLs, by the short ones that stand for them. */
  links: Record<string, string>;
};

export type BriefOptions = Partial<Pick<ContentOptions, 'onlyMainContent' | 'includeTags' | 'excludeTags'>>;

const LINK_TARGET = /(?<=\]\()(?:<([^<>\n]+)>|((?:\\.|[^\s()\\]|\([^\s()]*\))+))/g;
const SHORT_URL = /https:\/\/link\.invalid\/\d+(?:\.[a-z\d]{2,4}\b)?/g;
const MAX_HEAD_LINE = 300;

/** By default the whole page, since a price or an address often stands outside the main content. */
export function briefOf(document: HtmlDocument, options: BriefOptions = {}): PageBrief {
  const { onlyMainContent = false, includeTags, excludeTags } = options;
  const selection = { onlyMainContent, includeTags, excludeTags };
  const { markdown = '', metadata } = renderContent(document, { formats: ['markdown'], ...selection });
  const shortUrls = new Map<string, string>();
  const shorten = (url: string): string => {
    if (url.length <= MAX_SHOWN_URL_LENGTH) return url;
    const extension = /\.[a-z\d]{2,4}$/.exec(URL.parse(url)?.pathname ?? '')?.[0] ?? '';
    const short = shortUrls.get(url) ?? `https://link.invalid/${shortUrls.size + 1}${extension}`;
    shortUrls.set(url, short);
    return short;
  };
  const text = markdown.replace(LINK_TARGET, (target, bracketed?: string) =>
    target.length <= MAX_SHOWN_URL_LENGTH ? target : shorten((bracketed ?? target).replace(/\\(\W)/g, '$1')),
  );
  const isWholePage = !onlyMainContent && !includeTags?.length && !excludeTags?.length;
  const body = [text, isWholePage && linkedDataOf(document, shorten)].filter(Boolean).join('\n\n');
  const facts = {
    URL: document.url,
    Title: metadata.title,
    Author: metadata.author,
    Published: metadata.publishedAt,
  };
  const head = Object.entries(facts)
    .flatMap(([name, value]) => (value ? `${name}: ${value.slice(0, MAX_HEAD_LINE)}` : []))
    .join('\n');
  return { head, body, links: Object.fromEntries([...shortUrls].map(([url, short]) => [short, url])) };
}

/** Models miscopy long URLs, so they are shown short ones. This puts the real ones back. */
export function withRealLinks(data: unknown, { links }: PageBrief): unknown {
  return JSON.parse(JSON.stringify(data), (_, value) =>
    typeof value === 'string' ? value.replace(SHORT_URL, (short) => links[short] ?? short) : value,
  );
}

function linkedDataOf({ structured: { jsonLd } }: HtmlDocument, shorten: (url: string) => string): string {
  if (jsonLd.length === 0 || JSON.stringify(jsonLd).length > MAX_LINKED_DATA_LENGTH) return '';
  const json = JSON.stringify(jsonLd, (_, value) =>
    typeof value === 'string' && /^https?:\S+$/.test(value) ? shorten(value) : value,
  );
  return `# The page's JSON-LD\n\n${json}`;
}
