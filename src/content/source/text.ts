import { library } from '../../core/index.js';
import { escapeHtml } from '../writers/html.js';
import { type Conversion, code, page } from './markup.js';

const markdownIt = library<typeof import('markdown-it').default>('markdown-it');

const FRONT_MATTER = /^---\r?\n((?:[\w-]+:.*\r?\n)(?:.*\r?\n){0,100}?)---\r?\n/;

/** Keeps paragraphs and their lines. One that is laid out with spaces, such as a table or a listing, is code. */
export function convertText(text: string): Conversion {
  const paragraphs = text.replace(/\r\n?|\f/g, '\n').split(/\n(?:[ \t]*\n)+/);
  const written = paragraphs.map((paragraph) => {
    const lines = paragraph.split('\n').filter((line) => line.trim() !== '');
    const indents = new Set(lines.slice(1).map((line) => line.length - line.trimStart().length));
    const isLaidOut =
      lines.length > 1 && (indents.size > 1 || lines.some((line) => /[^\s.](?: {3}|\t)/.test(line.trim())));
    return isLaidOut ? code(lines.join('\n')) : `<p>${lines.map(escapeHtml).join('<br>')}</p>`;
  });
  return { html: page(written.join('')) };
}

/** Goes through HTML, so that links become absolute and any embedded HTML is cleaned like a page's. */
export function convertMarkdown(text: string): Conversion {
  const [frontMatter = '', fields = ''] = FRONT_MATTER.exec(text) ?? [];
  const field = (name: string): string | undefined =>
    new RegExp(`^${name}: *(["']?)(.+)\\1\\r?$`, 'm').exec(fields)?.[2];
  const body = new (markdownIt())({ html: true })
    .render(text.slice(frontMatter.length))
    .replace(
      /(<li>(?:\n<p>)?)\[([ xX])\] /g,
      (_, item, mark) => `${item}<input type="checkbox"${mark === ' ' ? '' : ' checked'}>`,
    );
  const meta = {
    description: field('description'),
    author: field('author'),
    'article:published_time': field('date'),
  };
  return { html: page(body, { title: field('title'), meta }) };
}
