import { type AnyNode, isTag, isText, type ParentNode } from 'domhandler';
import type { Warning } from '../../core/index.js';
import type { Metadata } from '../metadata/index.js';

/** The main content is `root` without the `omitted` subtrees. */
export type Selection = {
  root: ParentNode;
  omitted: ReadonlySet<AnyNode>;
  revealed: ReadonlySet<AnyNode>;
  warnings: Warning[];
};

export type MainContentContext = {
  url?: string | undefined;
  metadata: Metadata;
  structured: { jsonLd: readonly unknown[] };
  /** The `blockFingerprints` that most pages of the site share. */
  siteFurniture?: ReadonlySet<number> | undefined;
};

const FURNITURE = new Set(['nav', 'footer', 'aside', 'dialog']);

export function findMainContent(root: ParentNode, { siteFurniture }: MainContentContext): Selection {
  const isFurniture = (node: AnyNode): boolean =>
    isText(node)
      ? siteFurniture?.has(fingerprintOf(node.data)) === true
      : isTag(node) && FURNITURE.has(node.name);
  return { root, omitted: new Set(nodesOf(root).filter(isFurniture)), revealed: new Set(), warnings: [] };
}

/** A number for each distinct run of text on the page. */
export function blockFingerprints(root: ParentNode): number[] {
  const texts = nodesOf(root)
    .filter(isText)
    .filter((node) => node.data.trim());
  return [...new Set(texts.map((node) => fingerprintOf(node.data)))];
}

function nodesOf(parent: ParentNode): AnyNode[] {
  return parent.children.flatMap((node) => (isTag(node) ? [node, ...nodesOf(node)] : [node]));
}

function fingerprintOf(text: string): number {
  let hash = 0;
  for (let at = 0; at < text.length; at++) hash = (Math.imul(hash, 31) + text.charCodeAt(at)) | 0;
  return hash;
}
