/** The tree as it is drawn: shadow trees in place of their hosts' children, and slots filled. */
export type Tree = {
  childrenOf(node: Node): Node[];
  /** Visits the elements under `root` in order. Returning false skips an element's descendants. */
  walk(root: Element, visit: (element: Element) => boolean): void;
  textOf(root: Node): string;
  /** Whether the element has content that a person could scroll through. */
  scrolls(element: Element): boolean;
};

export function composedTree(): Tree {
  const WITHOUT_TEXT = new Set(['script', 'style', 'noscript', 'template']);

  function childrenOf(node: Node): Node[] {
    const assigned = node instanceof HTMLSlotElement ? node.assignedNodes() : [];
    if (assigned.length > 0) return assigned;
    const children: Node[] = [];
    const parent = (node instanceof Element && node.shadowRoot) || node;
    for (let child = parent.firstChild; child; child = child.nextSibling) children.push(child);
    return children;
  }

  function walkNodes(root: Node, visit: (node: Node) => boolean): void {
    const stack = [root];
    for (let node = stack.pop(); node; node = stack.pop()) {
      if (node !== root && !visit(node)) continue;
      for (const child of childrenOf(node).reverse()) stack.push(child);
    }
  }

  return {
    childrenOf,
    walk: (root, visit) => walkNodes(root, (node) => node instanceof Element && visit(node)),
    scrolls: (element) =>
      element.scrollHeight > element.clientHeight + 1 &&
      /auto|scroll/.test(getComputedStyle(element).overflowY),
    textOf(root): string {
      let text = '';
      walkNodes(root, (node) => {
        if (node instanceof Text) text += `${node.data} `;
        return node instanceof Element && !WITHOUT_TEXT.has(node.localName);
      });
      return text.replace(/\s+/g, ' ').trim();
    },
  };
}
