import type { AnyNode, Element } from 'domhandler';
import { safeAddress } from '../addresses.js';
import { formulaOf, imageSourceOf, shownPartsOf } from '../blocks/index.js';
import type { HtmlDocument } from '../document.js';
import { isElement, isText } from '../dom/nodes.js';
import { BLOCK_TAGS, setOf, VOID_TAGS } from '../dom/tags.js';
import type { View } from '../view.js';

const KEPT_BLOCKS = [...BLOCK_TAGS].filter(
  (name) => !/^(?:html|body|form|plaintext|xmp|listing)$/.test(name),
);

/** Any other element gives way to its content. */
const KEPT_TAGS = setOf(`${KEPT_BLOCKS.join(' ')} a abbr b bdi bdo br cite code col colgroup data del dfn em i
  img ins kbd label mark q rt ruby s samp small span strike strong sub sup time tt u var wbr`);

const DROPPED_TAGS = setOf('audio canvas embed input select svg textarea video');

const KEPT_ATTRIBUTES = setOf(`
  align alt class colspan datetime dir headers height id lang open reversed role rowspan scope span start title
  type value width`);

/** HTML that is safe to embed: only known tags and attributes, absolute addresses, and nothing that runs. */
export function writeHtml(view: View, document: HtmlDocument): string {
  return writeNodes(view.nodes, view, document).trim();
}

function writeNodes(nodes: readonly AnyNode[], view: View, document: HtmlDocument): string {
  let html = '';
  for (const node of nodes) {
    if (isElement(node)) html += writeSubtree(node, view, document);
    else if (isText(node) && !view.omitted.has(node)) html += escapeHtml(node.data);
  }
  return html;
}

function writeSubtree(element: Element, view: View, document: HtmlDocument): string {
  const { name } = element;
  if (view.omitted.has(element))
    return name === 'td' || name === 'th' ? writeElement(element, '', document) : '';
  const isShown = !view.hides(element);
  const formula = isShown || name === 'script' ? formulaOf(element) : undefined;
  if (formula) return writeFormula(formula.tex, formula.isDisplay);
  if (!isShown || DROPPED_TAGS.has(name)) return '';
  const children = name === 'noscript' ? shownPartsOf(element, view) : element.children;
  return writeElement(element, writeNodes(children, view, document), document);
}

export function escapeHtml(text: string): string {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
}

export function escapeAttribute(text: string): string {
  return escapeHtml(text).replaceAll('"', '&quot;');
}

function writeFormula(tex: string, isDisplay: boolean): string {
  if (tex === '') return '';
  const [kind, open, close] = isDisplay ? ['display', '\\[', '\\]'] : ['inline', '\\(', '\\)'];
  return `<span class="math ${kind}">${open}${escapeHtml(tex)}${close}</span>`;
}

function writeElement(element: Element, content: string, document: HtmlDocument): string {
  const { name, attribs } = element;
  if (name === 'form') return `<div>${content}</div>`;
  if (!KEPT_TAGS.has(name)) return content;
  const kept = Object.entries(attribs).filter(([key]) => KEPT_ATTRIBUTES.has(key));
  if (name === 'a' || name === 'img') {
    const address = safeAddress(name === 'a' ? attribs.href : imageSourceOf(element), document);
    if (address !== undefined) kept.unshift([name === 'a' ? 'href' : 'src', address]);
    else if (name === 'img') return '';
  }
  const tag = `<${name}${kept.map(([key, value]) => ` ${key}="${escapeAttribute(value)}"`).join('')}>`;
  // A parser drops the line end that follows `<pre>`.
  const guard = name === 'pre' && content.startsWith('\n') ? '\n' : '';
  return VOID_TAGS.has(name) ? tag : `${tag}${guard}${content}</${name}>`;
}
