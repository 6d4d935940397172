// Hot walks follow `next`: V8 compiles that far more cheaply than `for...of` over `children`.
import type { AnyNode, ChildNode, Element, ParentNode, Text } from 'domhandler';
import { anyOf, mayHave } from './scanned.js';

const CLASS = anyOf('class');

export function isElement(node: AnyNode): node is Element {
  return node.type === 'tag' || node.type === 'script' || node.type === 'style';
}

export function isText(node: AnyNode): node is Text {
  return node.type === 'text';
}

/** Visits the elements under `parent` in document order. Returning `false` skips an element's children. */
export function walk(parent: ParentNode, visit: (element: Element) => unknown): void {
  for (let child = parent.firstChild; child; child = child.next) {
    if (isElement(child) && visit(child) !== false) walk(child, visit);
  }
}

export function findElement(parent: ParentNode, test: (element: Element) => boolean): Element | undefined {
  for (let child = parent.firstChild; child; child = child.next) {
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
  if ('children' in node)
    for (let child = node.firstChild; child; child = child.next) text += rawTextOf(child);
  return text;
}

export function append(parent: ParentNode, node: ChildNode): void {
  const last = parent.lastChild;
  if (last) last.next = node;
  node.prev = last;
  node.next = null;
  node.parent = parent;
  // A first `push` would reserve room for 17 children, and most elements have one.
  if (last) parent.children.push(node);
  else parent.children = [node];
}

export function detachLast(parent: ParentNode | null): void {
  const previous = parent?.children.pop()?.prev;
  if (previous) previous.next = null;
}

export function setChildren(parent: ParentNode, children: readonly ChildNode[]): void {
  parent.children = [];
  for (const child of children) append(parent, child);
}

/** The nearest sibling on one side, if only white space and comments lie between. */
export function adjacentElement(element: Element, side: 'prev' | 'next'): Element | undefined {
  for (let node = element[side]; node; node = node[side]) {
    if (isElement(node)) return node;
    if (isText(node) && node.data.trim() !== '') break;
  }
  return undefined;
}

export function parentElement({ parent }: AnyNode): Element | undefined {
  return parent && isElement(parent) ? parent : undefined;
}

export function classesOf(element: Element): string | undefined {
  return mayHave(element, CLASS) ? element.attribs.class : undefined;
}

export function hasClass(element: Element, pattern: RegExp): boolean {
  const classes = classesOf(element);
  return classes !== undefined && pattern.test(classes);
}

/** A pattern for `hasClass` that matches any of the names whole. */
export function classPattern(names: string): RegExp {
  return new RegExp(`(?:^|\\s)(?:${names.trim().split(/\s+/).join('|')})(?:\\s|$)`);
}

/** Whether an element was written empty and plain, and so is meant to be empty, unlike an icon's holder. */
export function isBlank({ attribs, children }: Element, allowedAttribute?: string): boolean {
  return (
    children.every((node) => isText(node) && !node.data.trim()) &&
    Object.keys(attribs).every((name) => name === allowedAttribute)
  );
}
