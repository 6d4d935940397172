import type { AnyNode } from 'domhandler';
import type { XPathEvaluationResult, XPathEvaluator, XPathNodeSet } from 'xpath';
import { GannetError, library, messageOf } from '../../core/index.js';
import { XPathNode, XPathTree } from './xpath-tree.js';

/** What a selector found: a node, one of its attributes, or a text that an XPath function computed. */
export type Hit = { node: AnyNode; attribute?: string; computed?: string };

const FUNCTIONS = new Set(
  `last position count id local-name namespace-uri name string concat starts-with contains substring-before
  substring-after substring string-length normalize-space translate boolean not true false lang number sum
  floor ceiling round text node comment processing-instruction and or div mod`.split(/\s+/),
);

const xpathLibrary = library<typeof import('xpath')>('xpath');
const trees = new WeakMap<AnyNode, XPathTree>();

/** Compiles XPath 1.0, the version that browsers speak. Throws `invalid_request` for anything else. */
export function compileXPath(expression: string): (scope: AnyNode) => Hit[] {
  const evaluator = explained(expression, () => parse(expression));
  return (scope) =>
    explained(expression, () => {
      const node = treeOf(scope).start(scope) as unknown as Node;
      const result = evaluator.evaluate({ node, isHtml: true });
      if (!isNodeSet(result)) return [{ node: scope, computed: result.stringValue() }];
      return (result.toArray() as unknown[])
        .filter((found) => found instanceof XPathNode)
        .map(({ source, isAttribute, nodeName }) => ({
          node: source,
          attribute: isAttribute ? nodeName : undefined,
        }));
    });
}

/** The library notices an unknown function or a variable only when a page happens to reach it. */
function parse(expression: string): XPathEvaluator {
  const code = expression.replace(/"[^"]*"|'[^']*'/g, '""');
  for (const [, name = ''] of code.matchAll(/([a-z][\w-]*)\s*\(/gi)) {
    if (!FUNCTIONS.has(name)) throw new Error(`it has no function ${name}()`);
  }
  if (code.includes('$')) throw new Error('variables cannot be set');
  return xpathLibrary().parse(expression);
}

function isNodeSet(result: XPathEvaluationResult): result is XPathNodeSet {
  return 'toArray' in result;
}

function treeOf(node: AnyNode): XPathTree {
  let root = node;
  while (root.parent) root = root.parent;
  const tree = trees.get(root) ?? new XPathTree(root);
  trees.set(root, tree);
  return tree;
}

function explained<T>(expression: string, run: () => T): T {
  try {
    return run();
  } catch (error) {
    if (error instanceof GannetError) throw error;
    const message = `"${expression}" is not XPath 1.0 (${messageOf(error)}). Write one such as "//main//h1".`;
    throw new GannetError('invalid_request', message, { cause: error });
  }
}
