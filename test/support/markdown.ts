import type { AnyNode } from 'domhandler';
import MarkdownIt from 'markdown-it';
import { HtmlDocument, isElement, isText, rawTextOf, renderContent } from '../../src/content/index.js';

const markdownIt = new MarkdownIt({ html: true });

const BLOCKS = /^(?:p|h\d|ul|ol|li|blockquote|hr|br|table|tr|td|th)$/;
const INLINES = /^(?:a|img|em|strong|s|code|script)$/;
const ATTRIBUTES = ['href', 'src', 'alt', 'title', 'start'];

/** The Markdown of a whole page. */
export function markdownOf(html: string, url?: string): string {
  const options = { formats: ['markdown'], onlyMainContent: false } as const;
  return renderContent(new HtmlDocument(html, url), options).markdown ?? '';
}

/** Markdown as an independent renderer reads it. */
export function rendered(markdown: string): string {
  return markdownIt.render(markdown);
}

/** The text and structure of HTML, in a form that is equal when a reader would see the same. */
export function outlineOf(html: string): string {
  return outline(new HtmlDocument(html).browserRoot).replace(/\s+/g, ' ').replace(/ ?¦ ?/g, '').trim();
}

function outline(node: AnyNode): string {
  if (isText(node)) return node.data.replaceAll('<', '&lt;');
  const content = 'children' in node ? node.children.map(outline).join('') : '';
  if (!isElement(node)) return content;
  if (node.name === 'pre') {
    const language = node.children.find(isElement)?.attribs.class ?? '';
    return `¦<pre ${language}>${encodeURIComponent(rawTextOf(node))}</pre>¦`;
  }
  const attributes = ATTRIBUTES.filter((name) => node.attribs[name]).map(
    (name) => ` ${name}=${normalised(node.attribs[name] ?? '')}`,
  );
  const [open, close] = [`<${node.name}${attributes.join('')}>`, `</${node.name}>`];
  if (BLOCKS.test(node.name)) return `¦${open}¦${content}¦${close}¦`;
  return INLINES.test(node.name) ? open + content + close : content;
}

function normalised(value: string): string {
  return URL.parse(value)?.href ?? value.trim();
}
