import { type AnyNode, type Element, isTag, isText } from 'domhandler';
import { collapseSpaces, HtmlDocument } from '../../content/index.js';

const MAX_TEXT_LENGTH = 80;
/** Siblings of one tag and class that are shown. The rest are counted. */
const MAX_ALIKE = 3;
/** Bare siblings, such as a row's cells, are more often different things. */
const MAX_BARE_ALIKE = 10;
const SKIPPED = new Set([
  'head',
  'script',
  'style',
  'noscript',
  'template',
  'svg',
  'textarea',
  'link',
  'meta',
]);
/** Never `value`, which may be what somebody typed, or a token. */
const ATTRIBUTES =
  /^(id|class|name|type|role|href|itemprop|aria-label|hidden|disabled|rel|datetime|data-(test\w*|test-id|qa|cy))$/;

/** A page's markup, cut down to what selectors are made of. `hide` sees each text before it is shortened. */
export function outlineOf(html: string, hide: (text: string) => string): string {
  const shorten = (text: string): string => collapseSpaces(hide(text)).trim().slice(0, MAX_TEXT_LENGTH);

  function elementOf({ name, attribs, children }: Element): string {
    const shown = Object.entries(attribs).filter(([key]) => ATTRIBUTES.test(key));
    const attributes = shown.map(([key, value]) => ` ${key}=${JSON.stringify(shorten(value))}`).join('');
    return `<${name}${attributes}>${listOf(children)}</${name}>`;
  }

  function listOf(nodes: AnyNode[]): string {
    const counts = new Map<string, number>();
    let omitted = 0;
    const parts = nodes.map((node) => {
      if (isText(node)) return shorten(node.data);
      if (!isTag(node) || SKIPPED.has(node.name)) return '';
      const { id = '', class: classes, name = '' } = node.attribs;
      const kind = [node.name, classes, name, id.replace(/\d+/g, '')].join();
      const count = (counts.get(kind) ?? 0) + 1;
      counts.set(kind, count);
      if (count <= (classes ? MAX_ALIKE : MAX_BARE_ALIKE)) return elementOf(node);
      omitted++;
      return '';
    });
    return parts.join('') + (omitted > 0 ? `<!-- ${omitted} more alike -->` : '');
  }

  return listOf(new HtmlDocument(html).root.children);
}
