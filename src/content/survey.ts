import type { Element, ParentNode } from 'domhandler';
import type { HtmlDocument } from './document.js';
import { hasClass, isElement, isText } from './dom/nodes.js';
import { anyOf, mayHave } from './dom/scanned.js';
import { collapseSpaces, textOf } from './dom/text.js';
import { isHidden } from './dom/visibility.js';

/** With this much text of its own, a page is neither a shell nor a challenge. */
const AMPLE_TEXT = 2000;

/** A page with more text than this says more than that it is blocked, or needs JavaScript. */
export const MAX_NOTICE_TEXT = 800;

const ROLE = anyOf('role');
const ID = anyOf('id');

const FURNITURE_TAGS = new Set(['header', 'footer', 'nav', 'aside']);
const FURNITURE_ROLES = /^(?:banner|contentinfo|navigation|complementary|dialog|alertdialog)$/;
const FURNITURE_NAMES =
  /(?:^|\s)(?:(?:site|page|main|top)[-_]?)?(?:header|footer|nav|navbar|menu|sidebar)(?:\s|$)|cookie[-_]?(?:banner|bar|consent|notice)/i;
const WORDLESS_TAGS = new Set(['svg', 'select', 'button']);
const DENSE_SCRIPT = /[\u3040-\u30ff\u3400-\u9fff\uac00-\ud7af]/g;

/** What a page with little text shows between its header and footer. */
export type SparsePage = {
  text: string;
  /** In Latin characters: one of Chinese, Japanese or Korean counts as three. */
  textLength: number;
  /** The elements there, hidden ones included but not their children. */
  elements: Element[];
};

/** Undefined for an ordinary, full page, which this finds out after its first paragraphs. */
export function surveySparsePage(document: HtmlDocument): SparsePage | undefined {
  const texts: string[] = [];
  const elements: Element[] = [];
  const aroundMain = ancestorsOf(document.root.elementsNamed('main'));
  let textLength = 0;

  function addText(data: string): void {
    const trimmed = data.trim();
    if (trimmed === '') return;
    const text = collapseSpaces(trimmed);
    texts.push(text);
    textLength += text.length + 2 * (text.match(DENSE_SCRIPT)?.length ?? 0);
  }

  function visit(parent: ParentNode): void {
    for (let node = parent.firstChild; node; node = node.next) {
      if (textLength >= AMPLE_TEXT) return;
      if (isText(node)) addText(node.data);
      // A header that was never closed holds the whole page.
      if (!isElement(node) || (isFurniture(node) && !aroundMain.has(node))) continue;
      elements.push(node);
      if (isRead(node)) visit(node);
    }
  }

  visit(document.root);
  return textLength < AMPLE_TEXT ? { text: texts.join(' '), textLength, elements } : undefined;
}

function ancestorsOf(elements: readonly Element[]): Set<ParentNode> {
  const ancestors = new Set<ParentNode>();
  for (const element of elements) {
    for (let node = element.parent; node && !ancestors.has(node); node = node.parent) ancestors.add(node);
  }
  return ancestors;
}

function isFurniture(element: Element): boolean {
  const { name, attribs } = element;
  if (name === 'html' || name === 'body') return false;
  return (
    FURNITURE_TAGS.has(name) ||
    (mayHave(element, ROLE) && FURNITURE_ROLES.test(attribs.role ?? '')) ||
    (mayHave(element, ID) && FURNITURE_NAMES.test(attribs.id ?? '')) ||
    hasClass(element, FURNITURE_NAMES)
  );
}

/** Some script-built sites give their whole content in `noscript`. Most give only a notice there. */
function isRead(element: Element): boolean {
  if (element.name === 'noscript') return textOf(element).length > MAX_NOTICE_TEXT;
  return !isHidden(element) && !WORDLESS_TAGS.has(element.name);
}

export function namesOf(attribs: Element['attribs']): string {
  return `${attribs.id ?? ''} ${attribs.class ?? ''}`;
}
