import { Document, Element, type ParentNode, Text } from 'domhandler';
import { library } from '../../core/index.js';
import { HtmlDocument } from '../document.js';
import { append, findElements, isElement, rawTextOf } from '../dom/nodes.js';
import { textOf } from '../dom/text.js';
import { MAX_DEPTH } from '../limits.js';
import { View } from '../view.js';
import { writeHtml } from '../writers/html.js';
import { type Conversion, code, link, page, tag } from './markup.js';

const htmlparser2 = library<typeof import('htmlparser2')>('htmlparser2');

/** Feeds become articles and sitemaps become lists of links. Other XML is shown as code. */
export function convertXml(xml: string, url: string | undefined): Conversion {
  const root = /<(?:rss|feed|rdf:RDF|urlset|sitemapindex)[\s>]/.test(xml)
    ? parseXml(xml)?.children.find(isElement)
    : undefined;
  if (root?.name === 'urlset' || root?.name === 'sitemapindex') return { html: page(writeSitemap(root)) };
  const feed = root?.name === 'feed' ? root : root && child(root, 'channel');
  return { html: root && feed ? writeFeed(root, feed, url) : page(code(xml.trim(), 'xml')) };
}

/** Undefined if the XML is nested past the limit. */
function parseXml(xml: string): Document | undefined {
  const document = new Document([]);
  const open: ParentNode[] = [document];
  const parser = new (htmlparser2().Parser)(
    {
      onopentag(name, attributes) {
        const element = new Element(name, attributes);
        append(open.at(-1) ?? document, element);
        if (open.push(element) > MAX_DEPTH) parser.pause();
      },
      onclosetag: () => open.pop(),
      ontext: (text) => append(open.at(-1) ?? document, new Text(text)),
    },
    { xmlMode: true },
  );
  parser.end(xml);
  return open.length > MAX_DEPTH ? undefined : document;
}

function writeSitemap(root: Element): string {
  const urls = findElements(root, ({ name }) => name === 'loc').map((loc) => rawTextOf(loc).trim());
  return `<ul>${urls.map((url) => `<li>${link(url, url)}</li>`).join('')}</ul>`;
}

function writeFeed(root: Element, feed: Element, url: string | undefined): string {
  const title = fieldOf(feed, 'title');
  const description = fieldOf(feed, 'description', 'subtitle');
  const entries = findElements(root, ({ name }) => name === 'item' || name === 'entry');
  const body =
    tag('h1', title) + tag('p', description) + entries.map((entry) => writeEntry(entry, url)).join('');
  return page(body, {
    title,
    language: fieldOf(feed, 'language') || feed.attribs['xml:lang'],
    meta: { description },
  });
}

function writeEntry(entry: Element, feedUrl: string | undefined): string {
  const links = entry.children.filter(isElement).filter(({ name }) => name === 'link');
  const own = links.find(({ attribs }) => (attribs.rel ?? 'alternate') === 'alternate');
  const address = own && (own.attribs.href ?? rawTextOf(own).trim());
  const url = address && (URL.parse(address, feedUrl)?.href ?? address);
  const author = child(entry, 'author', 'dc:creator');
  const byline = [
    fieldOf(entry, 'pubDate', 'published', 'updated', 'dc:date'),
    author && (fieldOf(author, 'name') || textOf(author)),
  ];
  const content = child(entry, 'content:encoded', 'content', 'description', 'summary');
  const heading = `<h2>${link(fieldOf(entry, 'title') || url || '', url)}</h2>`;
  return `<article>${heading}${tag('p', byline.filter(Boolean).join(', '))}${content ? htmlOf(content, url || feedUrl) : ''}</article>`;
}

/** Cleaned and balanced, so that one entry cannot swallow the next. */
function htmlOf(content: Element, url: string | undefined): string {
  const isAtom = content.name === 'content' || content.name === 'summary';
  const hasElements = content.children.some(isElement);
  if (isAtom && !hasElements && !content.attribs.type?.includes('html')) return tag('p', rawTextOf(content));
  const document = new HtmlDocument(hasElements ? '' : rawTextOf(content), url);
  return writeHtml(new View(hasElements ? content : document.root), document);
}

function child(parent: Element, ...names: string[]): Element | undefined {
  const filled = parent.children.filter(isElement).filter(({ children }) => children.length > 0);
  return names.map((name) => filled.find((element) => element.name === name)).find(Boolean);
}

function fieldOf(parent: Element, ...names: string[]): string {
  const element = child(parent, ...names);
  const text = element ? rawTextOf(element).trim() : '';
  return element?.attribs.type === 'html' || /&#?\w+;|<\/\w+>/.test(text)
    ? textOf(new HtmlDocument(text).root)
    : text;
}
