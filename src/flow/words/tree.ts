import type { Frame, Locator } from 'playwright-core';

/** These show what was typed into them as their text. */
const FIELD_ROLES = new Set(['textbox', 'searchbox', 'spinbutton', 'combobox', 'slider']);
/** Playwright leaves out the name of one of these where its children spell it. */
const NAMED_BY_CONTENT = new Set(['link', 'button', 'tab', 'menuitem', 'option', 'heading']);

/** One node of a page's accessibility tree. */
export type Node = {
  /** Its position in the tree, in reading order. */
  id: number;
  role: string;
  /** The accessible name, or else its own text. Never a field's value. */
  name: string;
  url?: string;
  isClickable: boolean;
  /** Playwright's handle on the element. Text, and what a pointer cannot reach, has none. */
  ref?: string;
  parent?: Node;
  depth: number;
  /** The id after that of its last descendant. */
  end: number;
};

type Entry =
  | string
  | {
      role: string;
      name?: string;
      text?: string;
      placeholder?: string;
      url?: string;
      cursor?: string;
      ref?: string;
      children?: Entry[];
    };

/** What can be seen in `root`, shadow trees and frames included, in reading order. */
export async function readTree(root: Locator, timeout: number): Promise<Node[]> {
  return flatten((await root.ariaSnapshotJSON({ mode: 'ai', timeout })) as Entry[]);
}

export function flatten(entries: Entry[]): Node[] {
  const nodes: Node[] = [];
  const add = (given: Entry, parent?: Node): void => {
    const entry = typeof given === 'string' ? { role: 'text', text: given } : given;
    const { role, ref, url, cursor, children = [] } = entry;
    const id = nodes.length;
    const depth = parent ? parent.depth + 1 : 0;
    const name = nameOf(entry).replace(/\s+/g, ' ').trim();
    const node = { id, role, name, url, isClickable: cursor === 'pointer', ref, parent, depth, end: id };
    nodes.push(node);
    if (!FIELD_ROLES.has(role)) for (const child of children) add(child, node);
    node.end = nodes.length;
  };
  for (const entry of entries) add(entry);
  return nodes;
}

function nameOf(entry: Entry): string {
  if (typeof entry === 'string') return entry;
  const { role, name, text, placeholder, cursor } = entry;
  if (FIELD_ROLES.has(role)) return name ?? placeholder ?? '';
  return name ?? text ?? (NAMED_BY_CONTENT.has(role) || cursor === 'pointer' ? contentOf(entry) : '');
}

function contentOf(entry: Entry): string {
  return typeof entry === 'string'
    ? entry
    : (entry.children ?? []).map((child) => nameOf(child) || contentOf(child)).join(' ');
}

/** The nearest comes first. */
export function ancestorsOf({ parent }: Node): Node[] {
  return parent ? [parent, ...ancestorsOf(parent)] : [];
}

/** Good until the next tree is read, and not for `evaluateAll`, which runs where refs are unknown. */
export function referenceTo({ ref }: Node, frame: Frame): Locator {
  return frame.locator(`aria-ref=${ref}`);
}

/** An ordinary locator, which also finds the element once it is drawn anew. Undefined if it has gone. */
export async function locatorOf(node: Node, frame: Frame): Promise<Locator | undefined> {
  // An inline element, such as a label, shows only as its text.
  if (node.role === 'text' && node.parent)
    return (await locatorOf(node.parent, frame))?.getByText(node.name, { exact: true }).first();
  const reference = referenceTo(node, frame);
  return reference.normalize().catch(async (error: unknown) => {
    if ((await reference.count()) > 0) throw error;
    return undefined;
  });
}
