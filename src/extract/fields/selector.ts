import type { AnyNode } from 'domhandler';
import { checkSelector, selectAll } from '../../content/index.js';
import { compileXPath, type Hit } from './xpath.js';

export type { Hit };

/** Finds a selector's matches under an item, or under the document. */
export type Finder = (scope: AnyNode) => Hit[];

const XPATH = /^(?:xpath[=:]|\.{0,2}\/|\.\.?$|\.\[|\(|[a-z-]+\(|[a-z-]+::)/;
const ATTRIBUTE = /(?<!\\)@([a-z_][\w:.-]*)$/i;

/**
 * Compiles CSS, `CSS@attribute`, XPath or `self`. XPath is known by its start, or by `isXPath`.
 * Throws `invalid_request` for anything else.
 */
export function compileSelector(selector: string, isXPath = false): Finder {
  const written = selector.trim();
  if (written !== 'self' && (isXPath || XPATH.test(written)))
    return xpathFinder(written.replace(/^xpath[=:]/, ''));

  const attribute = ATTRIBUTE.exec(written)?.[1];
  const css = written.replace(ATTRIBUTE, '').replace(/^css=/, '').trim();
  if (css === 'self' || (attribute && css === '')) return (node) => [{ node, attribute }];
  checkSelector(css);
  return (scope) => selectAll(css, scope).map((node) => ({ node, attribute }));
}

/** Within an item, `//b` means the item's own `b`, which is what people intend by it. */
function xpathFinder(expression: string): Finder {
  return compileXPath(expression.replace(/^(\(*)\/\//, '$1.//'));
}
