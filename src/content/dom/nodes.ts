import type { AnyNode, ChildNode, Element, ParentNode, Text } from 'domhandler';

export function isElement(node: AnyNode): node is Element {
  return node.type === 'tag' || node.type === 'script' || node.type === 'style';
}

export function isText(node: AnyNode): node is Text {
  return node.type === 'text';
}

/** Visits the elements under `parent` in document order. Returning `false` skips an element's children. */
export function walk(parent: ParentNode, visit: (element: Element) => unknown): void {
  for (const child of parent.children) {
    if (isElement(child) && visit(child) !== false) walk(child, visit);
  }
}

export function findElement(parent: ParentNode, test: (element: Element) => boolean): Element | undefined {
  for (const child of parent.children) {
    if (!isElement(child)) continue;
    const found = test(child) ? child : findElement(child, test);
    if (found) return found;
  }
  return undefined;
}

export function findElements(parent: ParentNode, test: (element: Element) => boolean): Element[] {
  const found: Element[] = [];
  walk(parent, (element) => {
    if (test(element)) found.push(element);
  });
  return found;
}

/** All the text under a node as it was written, hidden or not. */
export function rawTextOf(node: AnyNode): string {
  if (isText(node)) return node.data;
  let text = '';
  if ('children' in node) for (const child of node.children) text += rawTextOf(child);
  return text;
}

export function append(parent: ParentNode, node: ChildNode): void {
  const last = parent.children.at(-1) ?? null;
  if (last) last.next = node;
  node.prev = last;
  node.next = null;
  node.parent = parent;
  parent.children.push(node);
}

export function setChildren(parent: ParentNode, children: readonly ChildNode[]): void {
  parent.children = [];
  for (const child of children) append(parent, child);
}
