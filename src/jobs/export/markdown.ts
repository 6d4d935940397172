import { GannetError } from '../../core/index.js';
import { FileNames } from './file-names.js';
import type { ExportItem, Items } from './item.js';

export type MarkdownFile = { name: string; text: string };

/** A file for each page that did not fail. */
export async function* markdownFiles(items: Items): AsyncIterable<MarkdownFile> {
  const names = new FileNames();
  for await (const item of items) {
    if (item.status === 'failed') continue;
    if (item.markdown === undefined) throw markdownMissing();
    const text = `---\n${frontMatterOf(item)}---\n\n${item.markdown.trimEnd()}\n`;
    yield { name: names.next(item.finalUrl ?? item.url), text };
  }
}

export function markdownMissing(): GannetError {
  const message =
    'A folder or ZIP holds Markdown files. Ask for the markdown format, or write .jsonl, .json or .csv.';
  return new GannetError('invalid_request', message);
}

/** Values are written as JSON, which is YAML too, so that no title can add a key. */
function frontMatterOf({ url, finalUrl = url, metadata, fetchedAt, data }: ExportItem): string {
  const { title, description, author, publishedAt } = metadata ?? {};
  return Object.entries({ url: finalUrl, title, description, author, publishedAt, fetchedAt, data })
    .filter(([, value]) => value !== undefined && value !== null)
    .map(([key, value]) => `${key}: ${JSON.stringify(value).replace(/[\x7f-\x9f\u2028\u2029]/g, escaped)}\n`)
    .join('');
}

function escaped(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
}
