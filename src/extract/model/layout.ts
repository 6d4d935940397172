import type { Element, ParentNode } from 'domhandler';
import { type HtmlDocument, isElement, isText } from '../../content/index.js';

/** What pages of one template share: a hash for each way in which the page dresses its own text. */
export type Layout = number[];

const MAX_FEATURES = 200;
/** Menus and link lists are the same on all of a site's templates, so they would make them look alike. */
const PASSED_OVER = new Set([
  'head',
  'script',
  'style',
  'svg',
  'nav',
  'footer',
  'aside',
  'select',
  'noscript',
]);
const INLINE_PROSE = new Set(['a', 'em', 'strong', 'i', 'code', 'sup', 'sub']);

export function layoutOf({ root }: HtmlDocument): Layout {
  const features = new Set<number>();

  function hasOwnText(node: ParentNode, parentName: string): boolean {
    let hasText = false;
    for (const child of node.children) {
      if (isText(child)) hasText ||= /\S/.test(child.data);
      if (!isElement(child) || PASSED_OVER.has(child.name)) continue;
      const name = nameOf(child);
      if (!hasOwnText(child, name)) continue;
      hasText = true;
      if (!INLINE_PROSE.has(name)) features.add(hashOf(`${parentName}>${name}`));
    }
    return hasText;
  }

  hasOwnText(root, '');
  return [...features].sort((a, b) => a - b).slice(0, MAX_FEATURES);
}

/** From 0 to 1: the share of their features that two layouts have in common. */
export function similarityOf(first: Layout, second: Layout): number {
  const all = new Set([...first, ...second]).size;
  return all === 0 ? 1 : (first.length + second.length - all) / all;
}

/** The features that at least half of the pages have. */
export function commonLayout(layouts: Layout[]): Layout {
  const counts = new Map<number, number>();
  for (const feature of layouts.flat()) counts.set(feature, (counts.get(feature) ?? 0) + 1);
  return [...counts].filter(([, count]) => count * 2 >= layouts.length).map(([feature]) => feature);
}

/** Later classes tell state or topic, and numbers tell one page from the next. */
function nameOf({ name, attribs }: Element): string {
  const [first] = attribs.class?.match(/\S+/) ?? [];
  return first && name !== 'body' && name !== 'html' ? `${name}.${first.replace(/\d+/g, '')}` : name;
}

/** FNV-1a, cut to 24 bits so that a job's state stays small. */
function hashOf(text: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return hash >>> 8;
}
