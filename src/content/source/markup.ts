import type { Warning } from '../../core/index.js';
import { escapeAttribute, escapeHtml } from '../writers/html.js';

/** A source that is not HTML, written as HTML so that every format and extractor can read it. */
export type Conversion = { html: string; warnings?: Warning[] };

export type Head = { title?: string; language?: string; meta?: Record<string, string | undefined> };

export function page(body: string, { title, language, meta = {} }: Head = {}): string {
  const tags = Object.entries(meta).map(([name, content]) =>
    content
      ? `<meta ${name.includes(':') ? 'property' : 'name'}="${name}" content="${escapeAttribute(content)}">`
      : '',
  );
  const lang = language ? ` lang="${escapeAttribute(language)}"` : '';
  return `<!doctype html><html${lang}><head>${title ? tag('title', title) : ''}${tags.join('')}</head><body>${body}</body></html>`;
}

export function tag(name: string, text: string): string {
  return `<${name}>${escapeHtml(text)}</${name}>`;
}

export function link(text: string, url: string | undefined): string {
  return url ? `<a href="${escapeAttribute(url)}">${escapeHtml(text)}</a>` : escapeHtml(text);
}

export function code(text: string, language?: string): string {
  return `<pre><code${language ? ` class="language-${language}"` : ''}>${escapeHtml(text)}</code></pre>`;
}

/** A table whose first row is its header. */
export function table(rows: readonly (readonly string[])[]): string {
  const written = rows.map((cells, index) =>
    cells.map((cell) => tag(index === 0 ? 'th' : 'td', cell)).join(''),
  );
  return `<table><tr>${written.join('</tr><tr>').replace(/\r?\n/g, '<br>')}</tr></table>`;
}
