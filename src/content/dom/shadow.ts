import type { ChildNode, Document, Element, ParentNode } from 'domhandler';
import { MAX_DEPTH } from '../limits.js';
import { isElement, setChildren } from './nodes.js';

/** Puts each declarative shadow root in place of its host's children, and those children in its slots. */
export function composeShadowRoots(root: Document): Document {
  compose(root, 0);
  return root;
}

/** Returns the height of the result. Slots stack trees on each other, so composing stops at the depth limit. */
function compose(parent: ParentNode, depth: number): number {
  let height = 0;
  for (const child of parent.children)
    if ('children' in child) height = Math.max(height, compose(child, depth + 1) + 1);
  const template = parent.children.find(isShadowRoot);
  if (!template || depth + 2 * height > MAX_DEPTH) return height;
  const assigned = new Map<string, ChildNode[]>();
  for (const node of parent.children) {
    const slot = (isElement(node) && node.attribs.slot) || '';
    if (!assigned.has(slot)) assigned.set(slot, []);
    if (node !== template) assigned.get(slot)?.push(node);
  }
  // The browser-shaped tree keeps a template's content in a fragment.
  const [fragment] = template.children;
  setChildren(parent, fillSlots(fragment?.type === 'root' ? fragment : template, assigned));
  return heightOf(parent);
}

function heightOf({ children }: ParentNode): number {
  return children.reduce(
    (most, child) => ('children' in child ? Math.max(most, heightOf(child) + 1) : most),
    0,
  );
}

export function isShadowRoot(node: ChildNode): node is Element {
  if (!isElement(node) || node.name !== 'template') return false;
  const { attribs } = node;
  return /^(?:open|closed)$/i.test(attribs.shadowrootmode ?? attribs.shadowroot ?? '');
}

function fillSlots(parent: ParentNode, assigned: Map<string, ChildNode[]>): ChildNode[] {
  return parent.children.flatMap((node) => {
    if (!isElement(node)) return node;
    if (node.name !== 'slot') {
      setChildren(node, fillSlots(node, assigned));
      return node;
    }
    const name = node.attribs.name ?? '';
    const nodes = assigned.get(name) ?? [];
    assigned.delete(name);
    const isFilled = nodes.some(
      (each) => isElement(each) || (each.type === 'text' && each.data.trim() !== ''),
    );
    return isFilled ? nodes : fillSlots(node, assigned);
  });
}
