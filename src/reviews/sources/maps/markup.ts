// Small readings of Google's markup that cards and the header share.
import type { AnyNode, Element } from 'domhandler';
import { isElement, isText, selectAll, textOf } from '../../../content/index.js';
import { numbersIn } from '../../../extract/index.js';

/** The matches of the first selector that has any. */
export function allOf(selectors: readonly string[], root: AnyNode): Element[] {
  for (const selector of selectors) {
    const found = selectAll(selector, root);
    if (found.length > 0) return found;
  }
  return [];
}

export function firstOf(selectors: readonly string[], root: AnyNode): Element | undefined {
  return allOf(selectors, root)[0];
}

/** Without the icons, which are letters of a private font. */
export function wordsOf(selectors: readonly string[], root: AnyNode): string | undefined {
  const element = firstOf(selectors, root);
  return (
    (element &&
      textOf(element)
        .replace(/\p{Co}/gu, '')
        .trim()) ||
    undefined
  );
}

/** A text with its line breaks, and without the button that expands it. */
export function linesOf(node: AnyNode | undefined): string {
  if (node && isText(node)) return node.data;
  if (!node || !isElement(node) || node.name === 'button') return '';
  return node.name === 'br' ? '\n' : node.children.map(linesOf).join('');
}

/** A count is whole, so `8.371` and `8,371` are the same in every language. */
export function countIn(text: string | undefined): number | undefined {
  return numbersIn(text ?? '')[0]?.readings[0];
}
