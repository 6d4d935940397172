import type { AnyNode, Element } from 'domhandler';
import { collapseSpaces, type HtmlDocument, isElement, textOf, toMarkdown } from '../../content/index.js';
import { library } from '../../core/index.js';
import type { LongField } from './schema.js';
import type { Hit } from './selector.js';

const URL_ATTRIBUTE = /^(?:(?:data-(?:lazy-)?)?(?:href|src|url)|data-original|action|poster|cite)$/;

/** Elements that show nothing, and the attribute that is their value. */
const VALUE_ATTRIBUTES = new Map([
  ['meta', 'content'],
  ['input', 'value'],
  ['img', 'src'],
  ['link', 'href'],
]);

const serializer = library<typeof import('dom-serializer')>('dom-serializer');

export function isUrlAttribute(name: string | undefined): boolean {
  return name !== undefined && URL_ATTRIBUTE.test(name);
}

/** The attribute that holds an element's value when none was named. */
export function impliedAttribute({ name, attribs }: Element, type: string | undefined): string | undefined {
  if (type === 'date' && attribs.datetime) return 'datetime';
  if (type === 'url' && attribs.href !== undefined) return 'href';
  return VALUE_ATTRIBUTES.get(name);
}

/** What a hit says; undefined if it lacks the attribute asked for. */
export function textOfHit(
  { node, attribute, computed }: Hit,
  source: LongField['source'],
  document: HtmlDocument,
): string | undefined {
  if (computed !== undefined) return computed.trim();
  if (attribute) {
    const attribs = isElement(node) ? node.attribs : {};
    const name = [attribute, attribute.toLowerCase()].find((spelling) => Object.hasOwn(attribs, spelling));
    return name && attribs[name]?.trim();
  }
  if (source === 'markdown') return toMarkdown(node, document);
  if (source === 'outerHtml') return htmlOf(node);
  if (source === 'html') return htmlOf('children' in node ? node.children : node);
  return node.type === 'comment' ? collapseSpaces(node.data) : textOf(node);
}

function htmlOf(nodes: AnyNode | AnyNode[]): string {
  return serializer().render(nodes, { encodeEntities: 'utf8' }).trim();
}
